package org.biomil.networks.lpanet;

import org.biomil.networks.head.HeadSettings;
import org.biomil.networks.internal.Schedule;

/** The settings of {@code lpanet}. */
record LpanetSettings(
    SignalSettings signal,
    CropSettings crop,
    TrunkSettings trunk,
    HeadSettings head,
    AugmentationSettings augmentation,
    Schedule schedule) {}

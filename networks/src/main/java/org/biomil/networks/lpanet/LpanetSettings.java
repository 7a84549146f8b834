package org.biomil.networks.lpanet;

import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.head.HeadSettings;

/** The settings of {@code lpanet}. */
record LpanetSettings(
    SignalSettings signal,
    CropSettings crop,
    FrontEndSettings frontEnd,
    TrunkSettings trunk,
    HeadSettings head,
    AugmentationSettings augmentation,
    Schedule schedule) {}

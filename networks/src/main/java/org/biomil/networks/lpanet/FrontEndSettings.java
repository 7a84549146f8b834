package org.biomil.networks.lpanet;

import org.biomil.data.internal.settings.SettingText;
import org.biomil.networks.internal.Setting;

/** What the network is shown besides, or in place of, the plain waveform. */
record FrontEndSettings(
    @Setting(
            value = "0",
            max = OctaveBands.MAX_PER_OCTAVE,
            doc = "with crops=features, bands per octave of a filter-bank branch; 0 for none")
        int bands,
    @Setting(
            value = "0",
            max = 1 << 16,
            doc =
                "with bands, the waveform keeps one sample in so many, a power of two; 0 suits the bags")
        int decimation,
    @Setting(
            value = "0.15",
            max = 5,
            doc = "random level and tilt of the band energies in training")
        double bandJitter,
    @Setting(
            value = "auto",
            doc =
                "weight of the first of two branches, from 0 to 1; auto chooses on validation subjects")
        String mix,
    @Setting(value = "measures", doc = "with crops=beats, what goes with each beat's RR intervals")
        BeatInput beatInput) {

  FrontEndSettings {
    SettingText.of("mix", mix).numberOrAuto(0, 1, 0);
  }

  /** What describes a beat. */
  enum BeatInput {
    /** Its waveform, from the P wave to the T wave. */
    WAVEFORM,
    /** A shorter waveform and thirteen measures of shape and noise. */
    MEASURES,
    /** Nothing; for ablation. */
    NONE
  }
}

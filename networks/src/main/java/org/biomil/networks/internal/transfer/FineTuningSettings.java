package org.biomil.networks.internal.transfer;

import java.util.Map;
import org.biomil.networks.internal.Setting;
import org.biomil.networks.internal.Settings;

/** The settings that only fine-tuning has. */
public record FineTuningSettings(
    @Setting(value = "false", doc = "train the head alone, and keep the encoder as it is")
        boolean freezeEncoder) {

  /** Those among all of a model's {@code settings}; the defaults if it is not fine-tuned. */
  public static FineTuningSettings of(Map<String, String> settings) {
    return Settings.bind(FineTuningSettings.class, settings);
  }
}

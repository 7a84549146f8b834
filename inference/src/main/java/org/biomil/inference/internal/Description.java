package org.biomil.inference.internal;

import java.util.Map;
import org.biomil.networks.internal.Families;
import org.biomil.networks.internal.Family;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.Target;

/** Everything in a model but its network: family, target, inputs, calibration and provenance. */
public record Description(
    String family, Target target, Inputs inputs, Decision decision, Provenance provenance) {

  /** The family and, unless it is the default, the preset. */
  public String name() {
    String preset = provenance.preset();
    return preset.equals(Family.DEFAULT_PRESET) ? family : family + ":" + preset;
  }

  /** Every setting by name and also by any alias, whichever of them the model's file holds. */
  public Map<String, String> settings() {
    return Settings.withAliases(Families.named(family).settingsType(), provenance.settings());
  }
}

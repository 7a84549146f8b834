package org.biomil.inference.internal;

import org.biomil.networks.internal.Family;
import org.biomil.networks.internal.Target;

/** The parts of a model that every family shares. */
public record Description(
    String family, Target target, Inputs inputs, Decision decision, Provenance provenance) {

  /** The family and, unless it is the default, the preset. */
  public String name() {
    String preset = provenance.preset();
    return preset.equals(Family.DEFAULT_PRESET) ? family : family + ":" + preset;
  }
}

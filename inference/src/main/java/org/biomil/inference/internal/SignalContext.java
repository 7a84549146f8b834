package org.biomil.inference.internal;

import java.util.Map;
import org.biomil.data.Span;
import org.biomil.networks.internal.Concentration;

/**
 * What it takes to read a signal's scores over time.
 *
 * @param span the time of the bag
 * @param trainingSeconds the usual length of a training bag; 0 if unknown
 * @param concentrations see {@link org.biomil.networks.internal.Network#concentrations()}
 */
public record SignalContext(
    Span span, double trainingSeconds, Map<String, Concentration> concentrations) {

  private static final double USUAL_BAG_SECONDS = 30;

  /** The time over which the model learned to judge. */
  public double bagSeconds() {
    return trainingSeconds > 0 ? trainingSeconds : Math.min(span.duration(), USUAL_BAG_SECONDS);
  }

  /** Whether the class {@code name} colours long stretches, rather than consisting of events. */
  public boolean state(String name) {
    Concentration concentration = concentrations.get(name);
    return concentration != null && concentration.state();
  }
}

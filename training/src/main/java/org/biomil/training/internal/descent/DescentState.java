package org.biomil.training.internal.descent;

import java.util.List;
import java.util.Map;

/**
 * One graph's descent between two epochs: all that is needed to go on.
 *
 * @param curve the figures of each finished epoch
 * @param moments Adam's first moments, then its second
 * @param kept the weights that training would end with if it ended now
 */
record DescentState(
    List<Map<String, Double>> curve, float[] parameters, float[] moments, float[] kept) {}

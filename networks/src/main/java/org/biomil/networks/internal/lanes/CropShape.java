package org.biomil.networks.internal.lanes;

import java.util.List;

/**
 * What a graph takes of each crop.
 *
 * @param width its samples
 * @param views the channels of each of the graph's first inputs
 * @param measures the channels of the last input; 0 if there is no such input
 */
public record CropShape(int width, List<Integer> views, int measures) {}

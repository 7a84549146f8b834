/**
 * Rules that turn the probabilities of a bag's instances into one result, in any DL4J graph.
 *
 * <p>{@link org.biomil.aggregation.AggregationLayer} applies a rule named in {@link
 * org.biomil.aggregation.Aggregators}. A new rule is an {@link org.biomil.aggregation.Aggregator}
 * written in {@link org.biomil.aggregation.Tensor} operations, from which its gradient, its CUDA
 * form and its ONNX form follow.
 */
package org.biomil.aggregation;

/**
 * Reverse-mode automatic differentiation of {@link org.biomil.aggregation.Tensor} formulas. Each
 * operation reduces to a few primitives of {@link org.biomil.aggregation.internal.autodiff.Values},
 * which a back end computes (on the heap or in ND4J) or writes down (as shapes or ONNX nodes), and
 * a tape records them for the gradient.
 */
package org.biomil.aggregation.internal.autodiff;

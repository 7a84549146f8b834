/**
 * Formulas as DL4J layers. Not part of the public API.
 *
 * <p>A {@link org.biomil.aggregation.internal.FormulaLayer} states its output once, in tensor
 * operations. Each reduces to a few primitives of {@link org.biomil.aggregation.internal.Values},
 * which a back end computes or writes down, and a tape records them for the gradient.
 */
package org.biomil.aggregation.internal;

/**
 * Formulas as DL4J layers. A {@link org.biomil.aggregation.internal.layer.FormulaLayer} states its
 * output once, in tensor operations; its parameters, gradient and ONNX form follow.
 */
package org.biomil.aggregation.internal.layer;

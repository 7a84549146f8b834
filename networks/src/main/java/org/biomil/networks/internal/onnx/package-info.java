/**
 * Writes networks and their preprocessing as ONNX graphs of opset 17. Not public API.
 *
 * <p>A family's network implements {@link org.biomil.networks.internal.onnx.Exportable} from these
 * parts.
 */
package org.biomil.networks.internal.onnx;

/** The check for unusable signal and the bridging of gaps, as ONNX operators. */
package org.biomil.networks.internal.onnx.quality;

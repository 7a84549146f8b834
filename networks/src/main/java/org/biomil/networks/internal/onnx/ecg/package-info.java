/**
 * Finding, aligning and cropping heartbeats, as ONNX operators. Each class mirrors the one of
 * {@code org.biomil.data.internal.beats} or {@code org.biomil.data.internal.ecg} that it is named
 * after, which says why it does what it does. Where that class loops over beats, this one has a
 * tensor with a row for each. {@code BeatExportTest} holds every step to its Java form.
 */
package org.biomil.networks.internal.onnx.ecg;

package org.biomil.networks.internal.onnx.ecg;

import org.biomil.networks.internal.onnx.Wire;

/**
 * The beats of one signal, as {@link org.biomil.data.internal.crops.Cropped} holds them.
 *
 * @param samples {@code [channels, beats, width]}
 * @param measures {@code [measures, beats]}
 * @param centres the sample of each beat
 * @param peak how many samples of a crop come before that one
 * @param empty whether the one beat is a stand-in, whose samples and measures mean nothing
 */
public record CroppedBeats(Wire samples, Wire measures, Wire centres, int peak, Wire empty) {}

package org.biomil.inference;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.inference.internal.Json;
import org.biomil.inference.internal.OnnxModel;
import org.biomil.networks.internal.Families;
import org.biomil.networks.internal.onnx.Cropper;

/**
 * Applies the preprocessing that an exported model of signals leaves outside its graph: bridging
 * gaps and, where instances are heartbeats or peaks, finding and cropping them. It needs only the
 * ONNX file's metadata. A model from {@link Export#onnxRaw} leaves nothing outside, and gets its
 * samples as they are.
 */
public final class OnnxInputs {
  private OnnxInputs() {}

  /**
   * The graph's inputs for a batch of one signal, as nested float arrays by name.
   *
   * @param metadata the ONNX model's custom metadata
   * @param rate samples per second
   * @param samples one array for each channel that the metadata lists, in its units; NaN in a gap
   * @throws BadInputException if the metadata is not of a model of signals, or the signal does not
   *     fit
   */
  public static Map<String, Object> of(
      Map<String, String> metadata, double rate, double[]... samples) {
    List<String> channels = List.of(read(metadata, "channels", String[].class));
    Segment signal = Segment.of(Recording.of(channels, rate, samples));
    String family = metadata.getOrDefault("model", "").split(":", 2)[0];
    if (metadata.containsKey(Cropper.METADATA)
        && Families.named(family) instanceof Cropper cropper) {
      Cropper.State state =
          new Cropper.State() {
            @Override
            public <T extends Record> T as(Class<T> type) {
              return read(metadata, Cropper.METADATA, type);
            }
          };
      return cropper.inputs(state, signal);
    }
    float[][] rows =
        metadata.containsKey(OnnxModel.RAW)
            ? floats(samples)
            : Preprocessing.at(rate).apply(signal);
    return Map.of("signal", new float[][][] {rows}, "rate", new float[] {(float) rate});
  }

  private static float[][] floats(double[][] samples) {
    int length = Arrays.stream(samples).mapToInt(row -> row.length).max().orElseThrow();
    float[][] rows = new float[samples.length][length];
    for (int c = 0; c < rows.length; c++) {
      for (int t = 0; t < length; t++) {
        rows[c][t] = t < samples[c].length ? (float) samples[c][t] : Float.NaN;
      }
    }
    return rows;
  }

  private static <T> T read(Map<String, String> metadata, String key, Class<T> type) {
    try {
      return Json.MAPPER.readValue(metadata.getOrDefault(key, ""), type);
    } catch (IOException e) {
      throw new BadInputException(
          "expected the metadata of a biomil model of signals, found no valid entry " + key, e);
    }
  }
}

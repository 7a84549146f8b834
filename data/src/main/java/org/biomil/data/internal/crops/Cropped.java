package org.biomil.data.internal.crops;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A signal as a network takes it.
 *
 * @param samples {@code [channel][sample]}: the signal itself, or its crops laid end to end
 * @param slot the samples set aside for each crop; 0 if the network does the cutting
 * @param crops the instances, in time order; at least one
 * @param measures {@code [measure][crop or frame]}: numbers that describe the crops besides their
 *     samples
 * @param empty whether the one crop is a stand-in, because nothing was found to centre it on
 */
public record Cropped(
    float[][] samples, int slot, List<Crop> crops, float[][] measures, boolean empty) {
  private static final int HEADER = 7;

  /** A signal in which the network itself finds {@code crops}. */
  public static Cropped whole(float[][] signal, List<Crop> crops) {
    return new Cropped(signal, 0, crops, new float[0][], false);
  }

  /** Crops of at most {@code slot} samples, end to end; zeros stand for what the signal lacks. */
  public static Cropped packed(float[][] signal, List<Crop> crops, int slot) {
    float[][] samples = new float[signal.length][Math.multiplyExact(crops.size(), slot)];
    for (int c = 0; c < signal.length; c++) {
      for (int k = 0; k < crops.size(); k++) {
        Crop crop = crops.get(k);
        int from = Math.max(0, crop.start());
        int count = Math.min(signal[c].length, crop.end()) - from;
        if (count > 0) {
          System.arraycopy(signal[c], from, samples[c], k * slot + from - crop.start(), count);
        }
      }
    }
    return new Cropped(samples, slot, crops, new float[0][], false);
  }

  /** Only where the crops lie. */
  public Cropped withoutValues() {
    return new Cropped(new float[0][], slot, crops, new float[0][], empty);
  }

  /** Everything in one array, for a cache. */
  public float[] flat() {
    int columns = measures.length == 0 ? 0 : measures[0].length;
    FloatBuffer flat =
        FloatBuffer.allocate(
            HEADER + 3 * crops.size() + samples.length * length() + measures.length * columns);
    int[] header = {
      slot, empty ? 1 : 0, crops.size(), samples.length, length(), measures.length, columns
    };
    Arrays.stream(header).forEach(number -> flat.put((float) number));
    crops.forEach(crop -> flat.put(crop.start()).put(crop.end()).put(crop.centre()));
    Arrays.stream(samples).forEach(flat::put);
    Arrays.stream(measures).forEach(flat::put);
    return flat.array();
  }

  /** The inverse of {@link #flat()}. */
  public static Cropped ofFlat(float[] values) {
    List<Crop> crops = new ArrayList<>((int) values[2]);
    int at = HEADER;
    for (; crops.size() < values[2]; at += 3) {
      crops.add(new Crop((int) values[at], (int) values[at + 1], (int) values[at + 2]));
    }
    float[][] samples = rows(values, at, (int) values[3], (int) values[4]);
    float[][] measures =
        rows(values, at + samples.length * (int) values[4], (int) values[5], (int) values[6]);
    return new Cropped(samples, (int) values[0], crops, measures, values[1] == 1);
  }

  private static float[][] rows(float[] values, int at, int count, int length) {
    float[][] rows = new float[count][];
    for (int r = 0; r < count; r++, at += length) {
      rows[r] = Arrays.copyOfRange(values, at, at + length);
    }
    return rows;
  }

  /** The number of samples per channel. */
  public int length() {
    return samples[0].length;
  }
}

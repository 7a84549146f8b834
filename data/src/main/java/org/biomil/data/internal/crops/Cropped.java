package org.biomil.data.internal.crops;

import java.util.List;

/**
 * A signal as a network takes it.
 *
 * @param samples {@code [channel][sample]}: the signal itself, or its crops laid end to end
 * @param slot the samples set aside for each crop; 0 if the network does the cutting
 * @param crops the instances, in time order; at least one
 * @param measures {@code [measure][crop]}: numbers that describe each crop besides its samples
 * @param empty whether the one crop is a stand-in, because nothing was found to centre it on
 */
public record Cropped(
    float[][] samples, int slot, List<Crop> crops, float[][] measures, boolean empty) {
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

  /** The number of samples per channel. */
  public int length() {
    return samples[0].length;
  }
}

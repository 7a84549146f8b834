package org.biomil.data.internal.crops;

/**
 * The samples of one instance. It may reach past either end of the signal.
 *
 * @param start the first sample
 * @param end the first sample after it
 * @param centre the sample at which an event in this crop is reported
 */
public record Crop(int start, int end, int centre) {
  /** A crop whose centre is its middle. */
  public static Crop of(int start, int width) {
    return new Crop(start, start + width, start + width / 2);
  }

  /** The number of samples. */
  public int width() {
    return end - start;
  }
}

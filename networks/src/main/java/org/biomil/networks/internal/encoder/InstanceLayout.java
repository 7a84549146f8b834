package org.biomil.networks.internal.encoder;

import java.io.Serializable;
import org.biomil.data.BadInputException;
import org.biomil.networks.conv.Crops;

/**
 * Where the instances lie in an encoder's input of {@code [batch, channels, time]}.
 *
 * @param width the samples of one instance
 * @param stride the samples between the starts of instances
 */
public record InstanceLayout(Kind kind, int channels, int width, int stride)
    implements Serializable {
  private static final int MAX_VALUES = 1 << 23;

  /** The ways in which families lay instances out. */
  public enum Kind {
    /** Stretches of a signal, each of which may be read with its surroundings. */
    GRID,
    /** As {@link Crops#sliding}. */
    SLIDING,
    /** As {@link Crops#packed}. */
    PACKED,
    /** As {@link Crops#whole}, for signals of at most {@code width} samples. */
    WHOLE,
    /** The channels at each step are a vector of features. */
    VECTORS
  }

  /** Checks the sizes. */
  public InstanceLayout {
    if (channels < 1 || width < 1 || stride < 1 || (long) channels * width > MAX_VALUES) {
      throw new BadInputException(
          "expected instances of 1 to "
              + MAX_VALUES
              + " values and a positive stride, found "
              + channels
              + " x "
              + width
              + " and "
              + stride);
    }
  }

  /** Bags of vectors of so many features. */
  public static InstanceLayout vectors(int features) {
    return new InstanceLayout(Kind.VECTORS, features, 1, 1);
  }

  /** The same cut as a {@link org.biomil.networks.conv.ConvTrunk} takes it. */
  Crops crops() {
    return switch (kind) {
      case PACKED -> Crops.packed(width);
      case WHOLE -> Crops.whole();
      case GRID, SLIDING, VECTORS -> Crops.sliding(width, stride);
    };
  }
}

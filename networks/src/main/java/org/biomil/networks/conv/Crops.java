package org.biomil.networks.conv;

import java.io.Serializable;
import java.util.Objects;

/**
 * How a {@link ConvTrunk} cuts its input. Each crop passes through the units on its own, padded
 * with zeros rather than with its neighbours.
 *
 * @param kind the way of cutting
 * @param width samples per crop; unused for {@link Kind#WHOLE}
 * @param stride samples between the starts of crops; used only for {@link Kind#SLIDING}
 */
public record Crops(Kind kind, int width, int stride) implements Serializable {
  /** See the factory method of the same name. */
  public enum Kind {
    SLIDING,
    PACKED,
    WHOLE
  }

  /** Checks the sizes. */
  public Crops {
    Objects.requireNonNull(kind, "kind");
    TrunkLimits.check("a crop width", width, 1, TrunkLimits.SAMPLES);
    TrunkLimits.check(
        "a crop stride",
        stride,
        kind == Kind.PACKED ? width : 1,
        kind == Kind.PACKED ? width : TrunkLimits.SAMPLES);
  }

  /**
   * A sliding window. Only crops that lie wholly in a signal's valid part count, except that a
   * signal shorter than one crop is one short crop. The output is {@code [batch, features, crops]},
   * and both arguments are in samples.
   */
  public static Crops sliding(int width, int stride) {
    return new Crops(Kind.SLIDING, width, stride);
  }

  /**
   * Crops that the caller has laid end to end, for event-centred or variable-size crops. The mask
   * gives each its own valid prefix, which may be empty.
   */
  public static Crops packed(int width) {
    return new Crops(Kind.PACKED, width, width);
  }

  /** The whole signal as one crop. The output is then [batch, features], without a mask. */
  public static Crops whole() {
    return new Crops(Kind.WHOLE, 1, 1);
  }

  /** The number of crops in {@code length} samples. */
  public int count(int length) {
    return switch (kind) {
      case SLIDING -> Math.max(0, length - width) / stride + 1;
      case PACKED -> (length + width - 1) / width;
      case WHOLE -> 1;
    };
  }
}

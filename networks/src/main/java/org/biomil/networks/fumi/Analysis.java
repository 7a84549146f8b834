package org.biomil.networks.fumi;

import java.util.List;
import org.biomil.networks.internal.baseline.Unpacker;

/**
 * What all views of a model share. Intervals and other lengths are counted in ticks of 10 ms.
 *
 * @param oversampling samples per tick
 * @param original whether the model is of release 1, whose masking and tracking it keeps
 */
record Analysis(int oversampling, boolean flatten, boolean align, boolean mask, boolean original) {
  /** Ticks per second. */
  static final double TICKS = 100;

  Analysis {
    Unpacker.require(oversampling == 1 || oversampling == 2, "1 or 2 samples per tick");
  }

  static Analysis of(Sensing sensing, List<View> views) {
    int oversampling = views.stream().mapToInt(View::oversampling).max().orElseThrow();
    return new Analysis(oversampling, sensing.flatten(), sensing.align(), sensing.mask(), false);
  }

  /** Samples per second. */
  double rate() {
    return TICKS * oversampling;
  }

  /** The samples of an instance of {@code view}. */
  int width(View view) {
    return (view.width() - 1) * oversampling + 1;
  }
}

package org.biomil.networks.internal.heartbeat;

import java.util.List;
import org.biomil.networks.internal.baseline.Unpacker;

/**
 * What all views of a model share. Intervals and other lengths are counted in ticks of 10 ms.
 *
 * @param oversampling samples per tick
 * @param original whether the model is of release 1, whose masking and tracking it keeps
 */
public record HeartbeatAnalysis(
    int oversampling, boolean flatten, boolean align, boolean mask, boolean original) {
  /** Ticks per second. */
  static final double TICKS = 100;

  public HeartbeatAnalysis {
    Unpacker.require(oversampling == 1 || oversampling == 2, "1 or 2 samples per tick");
  }

  /** The rate and lengths that suit all of {@code views}. */
  public static HeartbeatAnalysis of(HeartbeatSettings sensing, List<BandView> views) {
    int oversampling = views.stream().mapToInt(BandView::oversampling).max().orElseThrow();
    return new HeartbeatAnalysis(
        oversampling, sensing.flatten(), sensing.align(), sensing.mask(), false);
  }

  /** Samples per second. */
  public double rate() {
    return TICKS * oversampling;
  }

  /** The samples of an instance of {@code view}. */
  public int width(BandView view) {
    return (view.width() - 1) * oversampling + 1;
  }
}

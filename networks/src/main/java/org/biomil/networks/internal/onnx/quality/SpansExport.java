package org.biomil.networks.internal.onnx.quality;

import org.biomil.data.internal.labels.Spans;
import org.biomil.networks.internal.onnx.Wire;

/** {@link Spans} in ONNX. A set of time is {@code [spans, 2]}: starts and ends in seconds. */
public final class SpansExport {
  private static final double TOUCHING = 1e-7;

  private SpansExport() {}

  /** The spans with these starts and ends. */
  public static Wire of(Wire starts, Wire ends) {
    return starts.column().concat(1, ends.column());
  }

  /** A vector of the starts. */
  public static Wire starts(Wire spans) {
    return spans.slice(1, 0, 1).squeeze(1);
  }

  /** A vector of the ends. */
  public static Wire ends(Wire spans) {
    return spans.slice(1, 1, 2).squeeze(1);
  }

  /** A vector of the durations. */
  public static Wire durations(Wire spans) {
    return ends(spans).minus(starts(spans));
  }

  /** The seconds in a set. */
  public static Wire seconds(Wire spans) {
    return durations(spans).append(0).sum(0);
  }

  /**
   * The time from 0 to {@code duration} that is not in {@code holes}, which may overlap and be in
   * any order. No hole is open between the k-th end and the start that is k + 1-th.
   */
  public static Wire without(Wire duration, Wire holes) {
    Wire inside = holes.clip(0, duration);
    Wire rest = of(ends(inside).append(0).sorted(0), starts(inside).append(duration).sorted(0));
    return rest.select(0, durations(rest).above(TOUCHING));
  }
}

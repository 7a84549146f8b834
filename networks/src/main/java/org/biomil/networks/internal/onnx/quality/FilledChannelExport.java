package org.biomil.networks.internal.onnx.quality;

import org.biomil.networks.internal.onnx.SignalInput;
import org.biomil.networks.internal.onnx.Wire;

/** {@code FilledChannel} in ONNX: a stretch of a signal, with straight lines across its gaps. */
public final class FilledChannelExport {
  static final double LARGEST = 1e30;

  private FilledChannelExport() {}

  /** The seconds from {@code start} to {@code end} of a batch of one signal. */
  public static SignalInput of(SignalInput input, Wire start, Wire end) {
    Wire signal = input.signal();
    Wire duration = end.minus(start);
    Wire offset = start.times(input.rate()).rounded().atMost(signal.size(2).minus(1));
    Wire length = duration.times(input.rate()).rounded().atLeast(1);
    Wire rows = signal.slice(2, offset, offset.plus(length)).squeeze(0);
    return new SignalInput(bridged(rows).unsqueeze(0), input.rate(), duration);
  }

  /** The channels lie end to end, so that one list of the valid samples serves them all. */
  private static Wire bridged(Wire rows) {
    Wire length = rows.size(1);
    Wire all = rows.reshape(-1);
    Wire valid = all.abs().notAbove(LARGEST);
    Wire x = all.where(valid, 0);
    Wire t = x.indices();
    Wire known = t.graph().longs(-1).concat(0, t.select(0, valid), x.size(0));
    Wire seen = valid.longs().cumSum();
    Wire before = known.gather(0, seen);
    Wire after = known.gather(0, seen.plus(valid.not()));
    Wire first = t.over(length).times(length);
    Wire hasBefore = before.notBelow(first);
    Wire hasAfter = after.below(first.plus(length));
    Wire left = x.at(before).where(hasBefore, x.at(after).where(hasAfter, 0));
    Wire right = x.at(after).where(hasAfter, left);
    Wire share = t.minus(before).doubles().over(after.minus(before).atLeast(1));
    return left.plus(share.times(right.minus(left))).reshape(-1, length);
  }
}

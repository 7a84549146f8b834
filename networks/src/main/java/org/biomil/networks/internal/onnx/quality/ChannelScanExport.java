package org.biomil.networks.internal.onnx.quality;

import org.biomil.networks.internal.onnx.Wire;

/** {@code ChannelScan} in ONNX: the stretches in which one channel shows nothing. */
final class ChannelScanExport {
  private static final double BLOCK_SECONDS = 1;
  private static final int FEWEST_IN_BLOCK = 64;
  private static final int MOST_IN_BLOCK = 1 << 20;
  private static final double PINNED_SHARE = 0.9;
  private static final int FEWEST_STEPS = 16;

  /** Stands for every invalid sample, so that they make runs as equal samples do. */
  private static final double INVALID = 2 * FilledChannelExport.LARGEST;

  /** What a block is like. */
  private static final int HEALTHY = 0;

  private static final int PATCHY = 1;
  private static final int PINNED = 2;
  private static final int TWO_VALUED = 3;

  /** Runs of equal values: each one's first position, the position after it, and its value. */
  private record Runs(Wire from, Wire to, Wire values) {
    static Runs of(Wire x) {
      Wire t = x.indices();
      Wire from = t.select(0, x.equalTo(x.at(t.minus(1))).not().or(t.equalTo(0)));
      return new Runs(from, from.from(1).append(x.size(0)), x.gather(0, from));
    }
  }

  /** The highest valid sample less the lowest; not above 0 if no two differ. */
  final Wire range;

  /** The largest magnitude of a valid sample. */
  final Wire level;

  /** The spans in which no sample is valid. */
  final Wire missing;

  /** The spans of one value, whether it is flat or resting. */
  final Wire flat;

  /** The spans that are pinned or patchy. */
  final Wire broken;

  /** The spans of blocks in a channel of two values. */
  final Wire twoValued;

  private final Wire x;
  private final Wire block;
  private final Wire lowest;
  private final Wire highest;

  /** Scans a vector of doubles. */
  ChannelScanExport(Wire samples, Wire rate) {
    Wire valid = samples.abs().notAbove(FilledChannelExport.LARGEST);
    x = samples.where(valid, INVALID);
    block = block(rate);
    lowest = x.min(0);
    highest = x.where(valid, -INVALID).max(0);
    range = highest.minus(lowest);
    level = lowest.abs().atLeast(highest.abs());

    Runs runs = Runs.of(x);
    Wire lengths = runs.to().minus(runs.from());
    Wire invalid = runs.values().equalTo(INVALID);
    Wire spans = SpansExport.of(runs.from(), runs.to());
    missing = seconds(spans, invalid.and(lengths.notBelow(block.over(2))), rate);
    flat = seconds(spans, invalid.not().and(lengths.notBelow(block)), rate);

    Wire previous = x.at(x.indices().minus(1));
    Wire steps = x.minus(previous).abs();
    Wire counts = steps.above(0).and(valid).and(previous.below(INVALID));
    Wire smallestStep = steps.where(counts, Double.POSITIVE_INFINITY).min(0);
    Runs blocks = Runs.of(kinds(range.over(smallestStep)));
    Wire kinds = blocks.values();
    Wire stretches = SpansExport.of(blocks.from(), blocks.to()).times(block).atMost(x.size(0));
    broken = seconds(stretches, kinds.equalTo(PATCHY).or(kinds.equalTo(PINNED)), rate);
    twoValued = seconds(stretches, kinds.equalTo(TWO_VALUED), rate);
  }

  /** The samples of a block. */
  static Wire block(Wire rate) {
    return rate.times(BLOCK_SECONDS).clip(FEWEST_IN_BLOCK, MOST_IN_BLOCK).longs();
  }

  private static Wire seconds(Wire spans, Wire chosen, Wire rate) {
    return spans.select(0, chosen).doubles().over(rate);
  }

  /** What each block is like, in a channel whose range is so many {@code steps}. */
  private Wire kinds(Wire steps) {
    Wire starts = x.size(0).plus(block).minus(1).over(block).range().times(block).column();
    Wire places = starts.plus(block.range());
    Wire inside = places.below(x.size(0));
    Wire rows = x.at(places).where(inside, INVALID);
    Wire isValid = rows.below(INVALID);
    Wire count = count(inside);
    Wire valid = count(isValid);
    Wire low = rows.min(1);
    Wire high = rows.where(isValid, -INVALID).max(1);
    Wire lows = count(rows.equalTo(low));
    Wire highs = count(rows.equalTo(high));
    Wire opens = places.equalTo(starts).or(x.at(places.minus(1)).below(INVALID));
    Wire holes = count(inside.and(isValid.not()).and(opens));

    Wire level = low.equalTo(high);
    Wire inRun = valid.equalTo(0).or(level.and(valid.equalTo(count)));
    Wire patchy = valid.times(2).below(count).and(holes.above(1).or(level));
    Wire suspect =
        lows.plus(highs)
            .notBelow(valid.times(PINNED_SHARE))
            .and(count.times(2).notBelow(FEWEST_IN_BLOCK));
    Wire atRails = lows.where(low.equalTo(lowest), 0).plus(highs.where(high.equalTo(highest), 0));
    Wire pinned = steps.notBelow(FEWEST_STEPS).and(atRails.notBelow(count.times(PINNED_SHARE)));
    Wire judged = x.like(PINNED).where(pinned, steps.below(1.5).choose(TWO_VALUED, HEALTHY));
    return x.like(PATCHY)
        .where(patchy, judged.where(suspect, HEALTHY))
        .where(inRun.not(), HEALTHY)
        .squeeze(1);
  }

  private static Wire count(Wire conditions) {
    return conditions.doubles().sum(1);
  }
}

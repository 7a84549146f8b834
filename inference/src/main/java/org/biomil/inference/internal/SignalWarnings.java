package org.biomil.inference.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.Span;
import org.biomil.data.internal.labels.Spans;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.quality.SignalProfile;
import org.biomil.data.internal.quality.SignalQuality;

/** Says where bags are dead or unlike the training bags: one sentence for each cause. */
record SignalWarnings(
    SignalProfile training,
    List<Bag> bags,
    List<SignalQuality> qualities,
    List<ScoredBag> predictions) {

  /** A bag is far too short below this share of a training bag. */
  private static final double SHORT_SHARE = 0.25;

  /** An amplitude is far from those of training if it is beyond them by this factor. */
  private static final double FAR = 10;

  /** A channel is named if it is dead for this share of the time in which the others are read. */
  private static final double DEAD_SHARE = 0.1;

  void log() {
    warn(
        b -> !predictions.get(b).scores().answered(),
        b -> "no prediction, as too much of the signal is flat, missing, pinned or unreadable");
    warn(
        b -> isAnswered(b) && !predictions.get(b).unusable().isEmpty(),
        b ->
            "nothing is said about stretches that are flat, missing, pinned or unreadable,"
                + " which does not mean that they are normal");
    warn(
        b -> isAnswered(b) && seconds(b) < SHORT_SHARE * training.seconds(),
        b ->
            "far shorter than the training bags ("
                + number(seconds(b))
                + " s against "
                + number(training.seconds())
                + " s), so the prediction is doubtful; is the sampling rate right?");
    for (int c = 0; c < channels(0).size(); c++) {
      logChannel(c);
    }
  }

  private void logChannel(int c) {
    SignalProfile.Norm norm = training.channel(c);
    boolean known = norm.loudest() > 0;
    warn(
        b -> channels(b).size() > 1 && isAnswered(b) && isDead(b, c),
        b ->
            "channel "
                + channels(b).get(c).name()
                + " is flat, missing or pinned while others are not, so the prediction is doubtful");
    warn(
        b -> {
          double amplitude = qualities.get(b).amplitude(c);
          return known
              && isAnswered(b)
              && amplitude > 0
              && (amplitude > FAR * norm.loudest() || amplitude < norm.quietest() / FAR);
        },
        b ->
            "the amplitude of channel "
                + channels(b).get(c).name()
                + " is far outside the model's range ("
                + number(qualities.get(b).amplitude(c))
                + " against "
                + number(norm.quietest())
                + " to "
                + (number(norm.loudest()) + " " + channels(b).get(c).unit()).strip()
                + "), so the prediction is doubtful; is the unit or gain right?");
  }

  private boolean isDead(int bag, int channel) {
    SignalQuality quality = qualities.get(bag);
    List<Span> read = Spans.without(quality.span(), predictions.get(bag).unusable());
    return Spans.seconds(Spans.intersection(read, quality.dead(channel, training)))
        > DEAD_SHARE * Spans.seconds(read);
  }

  private boolean isAnswered(int bag) {
    return predictions.get(bag).scores().answered();
  }

  private double seconds(int bag) {
    return qualities.get(bag).span().duration();
  }

  private List<Channel> channels(int bag) {
    return bags.get(bag).segment().recording().channels();
  }

  private void warn(IntPredicate applies, IntFunction<String> cause) {
    int[] found = IntStream.range(0, bags.size()).filter(applies).toArray();
    if (found.length > 0) {
      String others = found.length > 1 ? " and " + (found.length - 1) + " more" : "";
      Warnings.warn("bag " + bags.get(found[0]).id() + others + ": " + cause.apply(found[0]));
    }
  }

  private static String number(double value) {
    return new BigDecimal(value, new MathContext(2)).stripTrailingZeros().toPlainString();
  }
}

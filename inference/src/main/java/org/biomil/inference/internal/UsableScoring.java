package org.biomil.inference.internal;

import java.util.ArrayList;
import java.util.List;
import org.biomil.data.Bag;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.labels.Spans;
import org.biomil.data.internal.quality.DeadStretch;
import org.biomil.data.internal.quality.SignalProfile;
import org.biomil.data.internal.quality.SignalQuality;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Target;

/**
 * Keeps dead signal from the network of any family. Each usable stretch of a bag is scored as a bag
 * of its own, so neither a dropout nor its edges reach a filter, and the results are joined.
 */
public final class UsableScoring {
  /** A network of beats passes over shorter flat or missing stretches itself, as it must live. */
  private static final double LONG_GAP_SECONDS = 3600;

  private final Description description;
  private final Network network;
  private final SignalProfile training;

  /** Scores with {@code network}, which the caller has to itself. */
  public UsableScoring(Description description, Network network) {
    this.description = description;
    this.network = network;
    if (description.inputs() instanceof ChannelInputs channels) {
      SignalProfile stored = channels.profile();
      training = stored.seconds() > 0 ? stored : network.profile(channels.units());
    } else {
      training = SignalProfile.UNKNOWN;
    }
  }

  /** What the training signals were like. */
  SignalProfile training() {
    return training;
  }

  /** The predictions for bags that have the model's channels or features. */
  public List<ScoredBag> predict(List<Bag> bags) {
    return predict(bags, true);
  }

  /** The scores alone, without warnings. Some may not be {@link Scores#answered() answered}. */
  public List<Scores> scores(List<Bag> bags) {
    return predict(bags, false).stream().map(ScoredBag::scores).toList();
  }

  /** What the network is given of {@code bags}, in order. */
  List<Bag> usablePieces(List<Bag> bags) {
    if (!(description.inputs() instanceof ChannelInputs)) {
      return bags;
    }
    return pieces(bags, SignalQuality.of(bags).stream().map(this::usable).toList());
  }

  private List<ScoredBag> predict(List<Bag> bags, boolean warn) {
    List<ScoredBag> predictions = new ArrayList<>();
    if (!(description.inputs() instanceof ChannelInputs)) {
      List<Scores> scores = network.score(bags);
      for (int b = 0; b < bags.size(); b++) {
        predictions.add(
            new ScoredBag(
                bags.get(b).id(), description.target(), description.decision(), scores.get(b)));
      }
      return predictions;
    }
    List<SignalQuality> qualities = SignalQuality.of(bags);
    List<List<Span>> usable = qualities.stream().map(this::usable).toList();
    List<Bag> pieces = pieces(bags, usable);
    List<Scores> scores = pieces.isEmpty() ? List.of() : network.score(pieces);
    int from = 0;
    for (int b = 0; b < bags.size(); b++) {
      int to = from + usable.get(b).size();
      predictions.add(join(bags.get(b), qualities.get(b), usable.get(b), scores.subList(from, to)));
      from = to;
    }
    if (warn) {
      new SignalWarnings(training, bags, qualities, predictions).log();
    }
    return predictions;
  }

  private boolean findsBeats() {
    return description.target() instanceof Target.Beats;
  }

  private List<Span> usable(SignalQuality quality) {
    return quality.usable(
        training,
        dropout ->
            !findsBeats()
                || dropout.kind() == DeadStretch.Kind.PINNED
                || dropout.kind() == DeadStretch.Kind.TWO_VALUED
                || dropout.span().duration() >= LONG_GAP_SECONDS);
  }

  private static List<Bag> pieces(List<Bag> bags, List<List<Span>> usable) {
    List<Bag> pieces = new ArrayList<>();
    for (int b = 0; b < bags.size(); b++) {
      pieces.addAll(piecesOf(bags.get(b), usable.get(b)));
    }
    return pieces;
  }

  private static List<Bag> piecesOf(Bag bag, List<Span> usable) {
    Segment whole = bag.segment();
    return usable.equals(List.of(Spans.of(whole)))
        ? List.of(bag)
        : usable.stream()
            .map(span -> bag.withContent(new Segment(whole.recording(), span.start(), span.end())))
            .toList();
  }

  private ScoredBag join(Bag bag, SignalQuality quality, List<Span> usable, List<Scores> scores) {
    SignalContext context =
        new SignalContext(quality.span(), training.seconds(), network.concentrations());
    Scores joined = new JoinedScores(description.target(), context, usable, scores).scores();
    double seconds = Spans.seconds(Spans.without(quality.span(), joined.unusable()));
    if (!findsBeats() && !quality.suffices(seconds, training)) {
      joined = Scores.none(joined.unusable());
    }
    return new ScoredBag(bag.id(), description.target(), description.decision(), joined, context);
  }
}

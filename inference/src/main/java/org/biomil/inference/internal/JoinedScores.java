package org.biomil.inference.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.biomil.data.Event;
import org.biomil.data.Span;
import org.biomil.data.internal.beats.HeartRates;
import org.biomil.data.internal.labels.Spans;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Target;

/**
 * The scores of a bag from those of its usable stretches. An event in any stretch is in the bag;
 * states, grades and measures are means over time.
 */
final class JoinedScores {
  /** A stretch's scores, and the seconds of it that the network could read. */
  private record Piece(Scores scores, double seconds) {}

  private final Target target;
  private final SignalContext context;
  private final List<Scores> all;
  private final boolean whole;
  private final List<Piece> pieces = new ArrayList<>();
  private final List<Span> unusable;
  private final double seconds;

  /** Joins {@code scores}, one for each of {@code usable}. */
  JoinedScores(Target target, SignalContext context, List<Span> usable, List<Scores> scores) {
    this.target = target;
    this.context = context;
    all = scores;
    whole = usable.equals(List.of(context.span()));
    List<Span> lost = new ArrayList<>(Spans.without(context.span(), usable));
    for (int p = 0; p < usable.size(); p++) {
      Scores own = scores.get(p);
      List<Span> unread = own.answered() ? Spans.union(own.unusable()) : List.of(usable.get(p));
      lost.addAll(unread);
      double read = Spans.seconds(Spans.without(usable.get(p), unread));
      if (read > 0) {
        pieces.add(new Piece(own, read));
      }
    }
    unusable = Spans.union(lost);
    seconds = pieces.stream().mapToDouble(Piece::seconds).sum();
  }

  Scores scores() {
    if (whole && all.get(0).answered()) {
      return all.get(0);
    }
    List<Event> events = pieces.stream().flatMap(p -> p.scores.events().stream()).toList();
    Map<String, Double> measures = new TreeMap<>();
    for (Piece piece : pieces) {
      for (String name : piece.scores.measures().keySet()) {
        measures.computeIfAbsent(
            name, n -> mean(scores -> scores.measures().getOrDefault(n, Double.NaN)));
      }
    }
    if (target instanceof Target.Beats) {
      Span span = context.span();
      double[] times = events.stream().mapToDouble(Event::time).toArray();
      measures.put("beats", (double) times.length);
      measures.put("coverage", seconds / span.duration());
      double rate = new HeartRates(times, unusable).mean(span.start(), span.end());
      return new Scores(new double[] {rate}, instances(), events, unusable, measures);
    }
    return pieces.isEmpty()
        ? Scores.none(unusable)
        : new Scores(bag(), instances(), events, unusable, measures);
  }

  private double[] bag() {
    double[] bag = new double[pieces.get(0).scores.bag().length];
    Arrays.setAll(bag, c -> mean(scores -> scores.bag()[c]));
    if (!(target instanceof Target.Classes classes)) {
      return bag;
    }
    for (int c = classes.multiLabel() ? 0 : 1; c < bag.length; c++) {
      if (!context.state(classes.names().get(c))) {
        bag[c] = column(c).max().orElseThrow();
        if (!classes.multiLabel()) {
          bag[0] = column(0).min().orElseThrow();
        }
      }
    }
    double sum = classes.multiLabel() ? 1 : Arrays.stream(bag).sum();
    return Arrays.stream(bag).map(p -> p / sum).toArray();
  }

  private DoubleStream column(int c) {
    return pieces.stream().mapToDouble(piece -> piece.scores.bag()[c]);
  }

  private double mean(ToDoubleFunction<Scores> value) {
    return pieces.stream().mapToDouble(p -> p.seconds * value.applyAsDouble(p.scores)).sum()
        / seconds;
  }

  private Scores.Instances instances() {
    Map<String, double[]> measures = new TreeMap<>();
    for (Piece piece : pieces) {
      for (String name : piece.scores.instances().measures().keySet()) {
        measures.computeIfAbsent(name, n -> concatenate(own -> measure(own, n)));
      }
    }
    return new Scores.Instances(
        pieces.stream()
            .flatMap(p -> Arrays.stream(p.scores.instances().scores()))
            .toArray(double[][]::new),
        concatenate(Scores.Instances::starts),
        concatenate(Scores.Instances::ends),
        pieces.stream()
            .flatMapToDouble(
                p ->
                    Arrays.stream(p.scores.instances().weights()).map(w -> w * p.seconds / seconds))
            .toArray(),
        measures);
  }

  private static double[] measure(Scores.Instances instances, String name) {
    return instances
        .measures()
        .getOrDefault(
            name,
            DoubleStream.generate(() -> Double.NaN).limit(instances.scores().length).toArray());
  }

  private double[] concatenate(Function<Scores.Instances, double[]> column) {
    return pieces.stream()
        .flatMapToDouble(p -> Arrays.stream(column.apply(p.scores.instances())))
        .toArray();
  }
}

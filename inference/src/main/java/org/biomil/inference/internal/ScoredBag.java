package org.biomil.inference.internal;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.biomil.data.Episode;
import org.biomil.data.Event;
import org.biomil.data.Span;
import org.biomil.data.internal.labels.Spans;
import org.biomil.inference.Instance;
import org.biomil.inference.Prediction;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Target;
import org.jspecify.annotations.Nullable;

/** A network's scores as a prediction. Instances are made on demand, as a day has very many. */
public final class ScoredBag extends RowEstimate implements Prediction {
  private static final double HOUR = 3600;

  private final String id;
  private final Scores scores;
  private final @Nullable SignalContext context;
  private @Nullable List<Episode> episodes;

  /** Reads {@code scores} as {@code target} and {@code decision} say. */
  public ScoredBag(String id, Target target, Decision decision, Scores scores) {
    this(id, target, decision, scores, null);
  }

  /** Likewise, with the {@code context} that the scores of a signal have. */
  public ScoredBag(
      String id, Target target, Decision decision, Scores scores, @Nullable SignalContext context) {
    super(target, decision, scores.bag());
    this.id = id;
    this.scores = scores;
    this.context = context;
  }

  /** Empty for feature vectors. */
  public Optional<SignalContext> context() {
    return Optional.ofNullable(context);
  }

  /** The network's uncalibrated answer. */
  public Scores scores() {
    return scores;
  }

  /** What the scores mean. */
  public Target target() {
    return target;
  }

  /** How the scores are calibrated and decided. */
  public Decision decision() {
    return decision;
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public List<Instance> instances() {
    return new AbstractList<>() {
      @Override
      public Instance get(int index) {
        return new ScoredInstance(index);
      }

      @Override
      public int size() {
        return scores.instances().scores().length;
      }
    };
  }

  @Override
  public List<Event> events() {
    if (!(target instanceof Target.Classes classes)) {
      return Collections.unmodifiableList(scores.events());
    }
    return scores.events().stream()
        .filter(event -> !isState(event.label()))
        .map(event -> new Event(event.time(), event.label(), decision.calibrate(event.score())))
        .filter(
            event -> event.score() >= decision.threshold(classes.names().indexOf(event.label())))
        .toList();
  }

  /** Whether the class {@code name} colours long stretches, rather than consisting of events. */
  public boolean isState(String name) {
    return context != null && context.state(name);
  }

  /** The time of a signal that is not {@link #unusable()}. */
  public List<Span> usable() {
    return context == null
        ? List.of()
        : Spans.without(context.span(), Spans.union(scores.unusable()));
  }

  @Override
  public synchronized List<Episode> episodes() {
    if (episodes == null) {
      List<Episode> found = new ArrayList<>();
      if (context != null && target instanceof Target.Classes classes) {
        List<InstanceTrack> tracks =
            InstanceTrack.of(scores.instances(), usable(), context.bagSeconds() / 2);
        for (String name : classes.findings()) {
          EpisodeFinder finder =
              new EpisodeFinder(classes, decision, context, classes.names().indexOf(name));
          tracks.forEach(track -> found.addAll(finder.find(track)));
        }
      }
      episodes = found.stream().sorted(Comparator.comparingDouble(Episode::start)).toList();
    }
    return episodes;
  }

  @Override
  public Map<String, Double> burden() {
    Map<String, Double> burden = new LinkedHashMap<>();
    if (context != null && scores.answered() && target instanceof Target.Classes classes) {
      double seconds = Spans.seconds(usable());
      classes.findings().forEach(name -> burden.put(name, amount(name) / seconds));
    }
    return Collections.unmodifiableMap(burden);
  }

  /** A network that places no events, as one that reads a bag whole, has its episodes counted. */
  private double amount(String name) {
    if (!isState(name) && !scores.events().isEmpty()) {
      return HOUR * events().stream().filter(event -> event.label().equals(name)).count();
    }
    return episodes().stream()
        .filter(episode -> episode.label().equals(name))
        .mapToDouble(episode -> isState(name) ? episode.end() - episode.start() : HOUR)
        .sum();
  }

  @Override
  public List<Span> unusable() {
    return Collections.unmodifiableList(scores.unusable());
  }

  @Override
  public double usableShare() {
    return context == null ? 1 : Spans.seconds(usable()) / context.span().duration();
  }

  @Override
  public Map<String, Double> measures() {
    return Collections.unmodifiableMap(new TreeMap<>(scores.measures()));
  }

  @Override
  public String toString() {
    return id + ": " + super.toString();
  }

  private final class ScoredInstance extends RowEstimate implements Instance {
    private final int index;

    ScoredInstance(int index) {
      super(ScoredBag.this.target, ScoredBag.this.decision, scores.instances().scores()[index]);
      this.index = index;
    }

    @Override
    public Optional<Span> span() {
      Scores.Instances all = scores.instances();
      return all.starts().length == 0
          ? Optional.empty()
          : Optional.of(new Span(all.starts()[index], all.ends()[index]));
    }

    @Override
    public OptionalDouble weight() {
      double[] weights = scores.instances().weights();
      return weights.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(weights[index]);
    }

    @Override
    public Map<String, Double> measures() {
      Map<String, Double> measures = new TreeMap<>();
      scores.instances().measures().forEach((name, values) -> measures.put(name, values[index]));
      return Collections.unmodifiableMap(measures);
    }
  }
}

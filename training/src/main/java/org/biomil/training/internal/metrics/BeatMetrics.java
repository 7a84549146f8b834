package org.biomil.training.internal.metrics;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.biomil.data.Event;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.beats.HeartRates;
import org.biomil.data.internal.beats.ReferenceChannel;
import org.biomil.data.internal.beats.SensorDelay;
import org.biomil.training.internal.metrics.BeatAgreement.Rates;

/** Scores beats and heart rates against reference beats. */
public final class BeatMetrics {
  private static final double LIMIT_DEVIATIONS = 1.96;

  private BeatMetrics() {}

  /** One agreement per outcome, in order. The bags of one recording share one sensor delay. */
  public static List<BeatAgreement> agreements(List<Outcome> outcomes) {
    Map<String, Double> delays =
        outcomes.stream()
            .collect(
                Collectors.groupingBy(
                    BeatMetrics::recording,
                    Collectors.collectingAndThen(
                        Collectors.toList(),
                        own -> SensorDelay.between(reference(own), found(own)))));
    return outcomes.stream()
        .map(o -> agreement(o, delays.getOrDefault(recording(o), 0.0)))
        .toList();
  }

  /** The figures, pooled over {@code agreements}; NaN where undefined. */
  public static Map<String, Double> of(List<BeatAgreement> agreements) {
    ConfusionCounts counts =
        agreements.stream()
            .map(BeatAgreement::counts)
            .reduce(new ConfusionCounts(0, 0, 0, 0), ConfusionCounts::plus);
    double hidden = agreements.stream().mapToInt(BeatAgreement::hidden).sum();
    SummaryStatistics minuteErrors = new SummaryStatistics();
    SummaryStatistics errors = new SummaryStatistics();
    SummaryStatistics intervalErrors = new SummaryStatistics();
    SimpleRegression line = new SimpleRegression();
    for (BeatAgreement agreement : agreements) {
      agreement.minutes().forEach(rates -> minuteErrors.addValue(Math.abs(rates.error())));
      for (Rates rates : agreement.beatToBeat()) {
        errors.addValue(rates.error());
        intervalErrors.addValue(
            HeartRates.MINUTE * Math.abs(1 / rates.estimate() - 1 / rates.reference()));
        line.addData(rates.reference(), rates.estimate());
      }
    }
    Map<String, Double> metrics = new LinkedHashMap<>();
    metrics.put("f1", counts.f1());
    metrics.put("precision", counts.precision());
    metrics.put("recall", counts.sensitivity());
    metrics.put("mae", minuteErrors.getMean());
    double unrated = agreements.stream().mapToInt(BeatAgreement::unrated).sum();
    metrics.put("unrated_minutes", unrated / (unrated + (double) minuteErrors.getN()));
    metrics.put(
        "coverage",
        agreements.stream().mapToDouble(BeatAgreement::covered).sum()
            / agreements.stream().mapToDouble(a -> a.span().duration()).sum());
    metrics.put("recall_all_time", counts.hits() / (counts.hits() + counts.misses() + hidden));
    metrics.put("interval_error_ms", 1000 * intervalErrors.getMean());
    metrics.put("bias", errors.getMean());
    metrics.put("loa_lower", errors.getMean() - LIMIT_DEVIATIONS * errors.getStandardDeviation());
    metrics.put("loa_upper", errors.getMean() + LIMIT_DEVIATIONS * errors.getStandardDeviation());
    metrics.put("correlation", line.getR());
    metrics.put(
        "delay_ms",
        1000 * agreements.stream().mapToDouble(BeatAgreement::delay).average().orElse(Double.NaN));
    return metrics;
  }

  private static BeatAgreement agreement(Outcome outcome, double delay) {
    Segment segment = outcome.bag().segment();
    Span span = new Span(segment.start(), Math.min(segment.end(), segment.recording().duration()));
    List<Outcome> own = List.of(outcome);
    return BeatAgreement.of(
        span, reference(own), found(own), outcome.prediction().unusable(), delay);
  }

  private static String recording(Outcome outcome) {
    return outcome.bag().segment().recording().name() + "\n" + outcome.bag().subject().orElse("");
  }

  private static double[] reference(List<Outcome> outcomes) {
    return outcomes.stream()
        .flatMapToDouble(outcome -> Arrays.stream(ReferenceChannel.times(outcome.bag())))
        .sorted()
        .toArray();
  }

  private static double[] found(List<Outcome> outcomes) {
    return outcomes.stream()
        .flatMap(outcome -> outcome.prediction().events().stream())
        .mapToDouble(Event::time)
        .sorted()
        .toArray();
  }
}

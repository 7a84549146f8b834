package org.biomil.benchmarks.bcg;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Event;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.beats.ReferenceChannel;
import org.biomil.data.internal.beats.SensorDelay;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.networks.internal.BeatNetwork.Findings;
import org.biomil.training.Trainer;
import org.biomil.training.internal.metrics.BeatAgreement;
import org.biomil.training.internal.metrics.BeatMetrics;
import org.biomil.training.internal.metrics.ConfusionCounts;

/** One subject's recording: the first half to train a personal model, the second to test it. */
record Trial(Bag training, Bag test) {
  /** The key of the beat F1 in which the beats of unusable time count as missed. */
  static final String F1_ALL_TIME = "f1_all_time";

  static Trial halves(Bag whole) {
    Segment all = whole.segment();
    double middle = (all.start() + all.end()) / 2;
    return new Trial(
        whole.withContent(new Segment(all.recording(), all.start(), middle)),
        whole.withContent(new Segment(all.recording(), middle, all.end())));
  }

  /** The beats that a model trained on the first half finds in the second. */
  Findings run(Trainer trainer) {
    try (Model model = trainer.train(Dataset.of(training.id(), List.of(training)))) {
      Prediction prediction = model.predict(test);
      return new Findings(prediction.events(), prediction.unusable());
    }
  }

  Map<String, Double> metrics(Findings found) {
    return metrics(
        test, found.beats().stream().mapToDouble(Event::time).toArray(), found.unusable());
  }

  /** The figures of {@code biomil evaluate} for beats found in {@code bag}. */
  static Map<String, Double> metrics(Bag bag, double[] beats, List<Span> unusable) {
    double[] reference = ReferenceChannel.times(bag);
    Span span = new Span(bag.segment().start(), bag.segment().end());
    double delay = SensorDelay.between(reference, beats);
    BeatAgreement agreement = BeatAgreement.of(span, reference, beats, unusable, delay);
    Map<String, Double> metrics = new HashMap<>(BeatMetrics.of(List.of(agreement)));
    ConfusionCounts counts = agreement.counts();
    metrics.put(
        F1_ALL_TIME,
        new ConfusionCounts(
                counts.hits(), counts.falseAlarms(), counts.misses() + agreement.hidden(), 0)
            .f1());
    return metrics;
  }
}

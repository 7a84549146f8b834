package org.biomil.benchmarks.suite;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.benchmarks.ecg.MitBih;
import org.biomil.data.Bag;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.wfdb.WfdbAnnotations;
import org.biomil.inference.Model;
import org.biomil.training.internal.metrics.ConfusionCounts;

/** Scores the episodes of class A against MIT-BIH's fibrillation, second by second. */
final class FibrillationEpisodes {
  static final String SCORE = "af_f1";

  /** A record with so many wrong seconds gets figures of its own. */
  private static final int NOTABLE_SECONDS = 300;

  private final Map<String, Bag> records = new LinkedHashMap<>();

  /** Over the whole records of DS1 and, unless in development, DS2. */
  FibrillationEpisodes(boolean development) throws IOException {
    MitBih data = MitBih.read("atr:AFIB");
    List<Bag> strips = new ArrayList<>(data.ds1().bags());
    strips.addAll(development ? List.of() : data.ds2().bags());
    for (Bag strip : strips) {
      records.computeIfAbsent(
          strip.subject().orElseThrow(),
          name -> strip.withContent(Segment.of(strip.segment().recording())));
    }
  }

  /** The figures over all seconds, among them any that the model calls unusable. */
  Map<String, Double> score(Model model) {
    Model onLead = model.withChannels(MitBih.LEAD);
    ConfusionCounts counts = new ConfusionCounts(0, 0, 0, 0);
    Map<String, Double> figures = new LinkedHashMap<>();
    for (Map.Entry<String, Bag> record : records.entrySet()) {
      BitSet found =
          seconds(
              onLead.predict(record.getValue()).episodes().stream()
                  .filter(episode -> episode.label().equals("A"))
                  .map(episode -> new Span(episode.start(), episode.end())));
      BitSet reference =
          seconds(
              WfdbAnnotations.read(Benchmarks.data("mitdb/" + record.getKey() + ".atr")).stream()
                  .filter(rhythm -> rhythm.label().equals("(AFIB"))
                  .map(rhythm -> new Span(rhythm.time(), rhythm.time() + rhythm.duration())));
      double hits = found.stream().filter(reference::get).count();
      ConfusionCounts own =
          new ConfusionCounts(hits, found.cardinality() - hits, reference.cardinality() - hits, 0);
      if (own.falseAlarms() + own.misses() >= NOTABLE_SECONDS) {
        figures.put("af_false_s_in_" + record.getKey(), own.falseAlarms());
        figures.put("af_missed_s_in_" + record.getKey(), own.misses());
      }
      counts = counts.plus(own);
    }
    figures.put("af_seconds", counts.hits() + counts.misses());
    figures.put(SCORE, counts.f1());
    figures.put("af_sensitivity", counts.sensitivity());
    figures.put("af_precision", counts.precision());
    return figures;
  }

  /** The seconds whose middles lie in one of {@code spans}. */
  private static BitSet seconds(Stream<Span> spans) {
    BitSet seconds = new BitSet();
    spans.forEach(
        span -> seconds.set((int) Math.round(span.start()), (int) Math.round(span.end())));
    return seconds;
  }
}

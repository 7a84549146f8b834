package org.biomil.benchmarks.suite;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.data.Bag;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.training.internal.metrics.ConfusionCounts;

/**
 * The part of one DREAMS excerpt that both experts scored.
 *
 * @param strips 10 s each, positive if they hold the middle of a spindle
 * @param spindles the union of the experts' spindles, in time order
 */
record SpindleExcerpt(List<Bag> strips, List<Span> spindles) {
  private static final int SCORED_SECONDS = 990;
  private static final int STRIP_SECONDS = 10;
  private static final double TOLERANCE = 0.25;
  private static final int[] RATES = {100, 200, 50, 200, 200, 200};

  /** Reads excerpt {@code number}, counted from 1. */
  static SpindleExcerpt read(int number) throws IOException {
    int rate = RATES[number - 1];
    double[] samples =
        lines("excerpt" + number).stream()
            .limit((long) SCORED_SECONDS * rate)
            .mapToDouble(Double::parseDouble)
            .toArray();
    Recording recording = Recording.of(List.of("EEG"), rate, samples);
    List<Span> spindles = spindles(number);
    List<Bag> strips = new ArrayList<>();
    for (int start = 0; start < SCORED_SECONDS; start += STRIP_SECONDS) {
      Span strip = new Span(start, start + STRIP_SECONDS);
      boolean positive = spindles.stream().anyMatch(s -> strip.contains((s.start() + s.end()) / 2));
      strips.add(
          Bag.of(number + "_" + start, new Segment(recording, strip.start(), strip.end()))
              .withSubject("excerpt " + number)
              .withLabel(positive ? "spindle" : "none"));
    }
    return new SpindleExcerpt(strips, spindles);
  }

  /** Pairs spindles one to one with the ascending {@code detections} that lie in or near them. */
  ConfusionCounts match(double[] detections) {
    int hits = 0;
    int next = 0;
    for (Span spindle : spindles) {
      while (next < detections.length && detections[next] < spindle.start() - TOLERANCE) {
        next++;
      }
      if (next < detections.length && detections[next] <= spindle.end() + TOLERANCE) {
        hits++;
        next++;
      }
    }
    return new ConfusionCounts(hits, detections.length - hits, spindles.size() - hits, 0);
  }

  private static List<Span> spindles(int number) throws IOException {
    List<Span> marked = new ArrayList<>();
    for (int expert = 1; expert <= 2; expert++) {
      for (String line : lines("Visual_scoring" + expert + "_excerpt" + number)) {
        String[] cells = line.split("\\s+", -1);
        double onset = Double.parseDouble(cells[0]);
        marked.add(new Span(onset, onset + Double.parseDouble(cells[1])));
      }
    }
    marked.sort(Comparator.comparingDouble(Span::start));
    List<Span> union = new ArrayList<>();
    for (Span span : marked) {
      int last = union.size() - 1;
      if (last >= 0 && span.start() <= union.get(last).end()) {
        Span before = union.get(last);
        union.set(last, new Span(before.start(), Math.max(before.end(), span.end())));
      } else if (span.start() < SCORED_SECONDS) {
        union.add(span);
      }
    }
    return union;
  }

  /** The lines under a file's title. */
  private static List<String> lines(String name) throws IOException {
    return Files.readAllLines(Benchmarks.data("spindles/" + name + ".txt")).stream()
        .skip(1)
        .map(String::strip)
        .filter(line -> !line.isEmpty())
        .toList();
  }
}

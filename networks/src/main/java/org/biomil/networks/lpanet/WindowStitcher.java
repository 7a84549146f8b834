package org.biomil.networks.lpanet;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.biomil.data.Event;
import org.biomil.data.Span;
import org.biomil.data.internal.crops.Crop;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.crops.Tiling;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.head.Head;
import org.biomil.networks.internal.head.HeadSettings;

/** Joins the scores of one bag's windows, which arrive in order, and keeps each instance once. */
final class WindowStitcher {
  /** An instance, in seconds from the start of the recording. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Mark(double start, double end, double time, double[] probabilities, double weight) {}

  private final LpanetSpec design;
  private final Head head;
  private final Tiling tiling;
  private final double origin;
  private final List<Mark> marks = new ArrayList<>();
  private final List<double[]> windows = new ArrayList<>();
  private final List<Span> unusable = new ArrayList<>();
  private long lastCentre = Long.MIN_VALUE;
  private boolean weighted;

  /** A timeline for a bag that starts {@code origin} seconds into its recording. */
  WindowStitcher(LpanetSpec design, Head head, Tiling tiling, double origin) {
    this.design = design;
    this.head = head;
    this.tiling = tiling;
    this.origin = origin;
  }

  /** Takes the next window, and returns the indices of those of its crops that are kept. */
  List<Integer> add(int window, Cropped cropped, double[] bag, Scores.Instances instances) {
    if (cropped.empty()) {
      addUnusable(new Span(seconds(tiling.border(window)), seconds(tiling.border(window + 1))));
      return List.of();
    }
    windows.add(bag);
    weighted = instances.weights().length > 0;
    int jitter = design.cutter().jitter(design.rate());
    long from = Math.max(tiling.border(window) - jitter, lastCentre + jitter + 1);
    long to = window == tiling.count() - 1 ? Long.MAX_VALUE : tiling.border(window + 1);
    long shift = tiling.start(window);
    List<Integer> kept = new ArrayList<>();
    for (int k = 0; k < cropped.crops().size(); k++) {
      Crop crop = cropped.crops().get(k);
      long centre = shift + crop.centre();
      if (centre >= from && centre < to) {
        double start = seconds(shift + crop.start());
        double end = seconds(shift + crop.end());
        double time = centre < tiling.length() ? seconds(centre) : (start + end) / 2;
        marks.add(
            new Mark(
                start, end, time, instances.scores()[k], weighted ? instances.weights()[k] : 0));
        lastCentre = centre;
        kept.add(k);
      }
    }
    return kept;
  }

  Scores scores() {
    double total = marks.stream().mapToDouble(Mark::weight).sum();
    Scores.Instances instances =
        new Scores.Instances(
            marks.stream().map(Mark::probabilities).toArray(double[][]::new),
            marks.stream().mapToDouble(Mark::start).toArray(),
            marks.stream().mapToDouble(Mark::end).toArray(),
            marks.stream()
                .filter(mark -> weighted)
                .mapToDouble(mark -> total > 0 ? mark.weight() / total : 0)
                .toArray(),
            Map.of());
    List<Event> events =
        design.cutter().kind() == CropSettings.Kind.WHOLE
            ? List.of()
            : EventPicker.of(marks, head.target(), (design.cutter().echo() + 0.5) / design.rate());
    return new Scores(bag(), instances, events, List.copyOf(unusable), Map.of());
  }

  /**
   * Under the rule {@code max}, the most abnormal instance, so that a bag is positive exactly if it
   * has an event. Under {@code mean} the mean of the windows, and otherwise the most abnormal one.
   */
  private double[] bag() {
    HeadSettings settings = head.settings();
    List<double[]> rows =
        byInstance(design) ? marks.stream().map(Mark::probabilities).toList() : windows;
    boolean multiLabel = head.target().multiLabel();
    double[] bag = new double[head.target().names().size()];
    bag[0] = rows.isEmpty() && !multiLabel ? 1 : 0;
    double highest = -1;
    for (double[] row : rows) {
      for (int c = 0; c < bag.length; c++) {
        if (settings.aggregation().equals("mean")) {
          bag[c] += row[c] / rows.size();
        } else if (multiLabel) {
          bag[c] = Math.max(bag[c], row[c]);
        } else if (c > 0 && !(row[c] <= highest)) {
          highest = row[c];
          bag = row;
        }
      }
    }
    return bag;
  }

  /** Whether a bag's probabilities are those of an instance, rather than of its windows. */
  static boolean byInstance(LpanetSpec design) {
    HeadSettings settings = design.head();
    return settings.aggregation().equals("max")
        && settings.maps() == 1
        && settings.prioritised().isEmpty()
        && design.testOffsets() == 1;
  }

  private void addUnusable(Span span) {
    int last = unusable.size() - 1;
    if (last >= 0 && unusable.get(last).end() == span.start()) {
      unusable.set(last, new Span(unusable.get(last).start(), span.end()));
    } else {
      unusable.add(span);
    }
  }

  /** The time of a sample, kept inside the bag: padding takes no time. */
  private double seconds(long sample) {
    return origin + Math.max(0, Math.min(tiling.length(), sample)) / design.rate();
  }
}

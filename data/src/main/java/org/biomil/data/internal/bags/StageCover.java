package org.biomil.data.internal.bags;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.Annotation;
import org.biomil.data.Span;

/**
 * Which stage, or other state that lasts, covers most of a strip.
 *
 * @param stage in a tie, the earlier; empty text if more of the strip is unscored
 * @param mixed whether the strip also overlaps another stage
 */
record StageCover(String stage, boolean mixed) {
  private static final double ROUNDING = 1e-6;

  /** The cover of each strip. Among sleep stages, events such as arousals do not count. */
  static List<StageCover> of(List<Annotation> episodes, List<Span> strips) {
    boolean sleep = episodes.stream().anyMatch(e -> SleepStages.isStage(e.label()));
    List<Annotation> stages =
        episodes.stream()
            .filter(e -> !sleep || SleepStages.isStage(e.label()))
            .filter(e -> !e.label().isEmpty() && !SleepStages.isUnscored(e.label()))
            .toList();
    List<StageCover> covers = new ArrayList<>();
    List<Annotation> active = new ArrayList<>();
    int next = 0;
    for (Span strip : strips) {
      while (next < stages.size() && stages.get(next).time() < strip.end()) {
        active.add(stages.get(next++));
      }
      active.removeIf(stage -> stage.time() + stage.duration() <= strip.start());
      covers.add(of(active, strip));
    }
    return covers;
  }

  private static StageCover of(List<Annotation> overlapping, Span strip) {
    Map<String, Double> seconds = new LinkedHashMap<>();
    double scored = 0;
    double reach = strip.start();
    for (Annotation stage : overlapping) {
      double from = Math.max(stage.time(), strip.start());
      double to = Math.min(stage.time() + stage.duration(), strip.end());
      seconds.merge(stage.label(), to - from, Double::sum);
      scored += Math.max(0, to - Math.max(from, reach));
      reach = Math.max(reach, to);
    }
    String best = "";
    double most = 0;
    for (Map.Entry<String, Double> stage : seconds.entrySet()) {
      if (stage.getValue() > most + ROUNDING) {
        best = stage.getKey();
        most = stage.getValue();
      }
    }
    boolean unscored = strip.duration() - scored > most + ROUNDING;
    return new StageCover(unscored ? "" : best, scored > most + ROUNDING);
  }
}

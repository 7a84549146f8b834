package org.biomil.networks.internal.heartbeat;

import java.util.ArrayList;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.Event;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.BeatNetwork;
import org.biomil.networks.internal.BeatNetwork.Findings;

/** Joins the rhythms of successive excerpts, of a file or of a live signal, in bounded memory. */
public final class BeatFollower implements BeatNetwork.Follower {
  private static final int BATCH = 32;

  /** Two excerpts may place one beat on different sides of their seam, by up to these seconds. */
  private static final double SEAM = 0.25;

  private final List<? extends Detector> detectors;
  private final BeatRule rule;
  private int next;
  private double lastBeat = Double.NEGATIVE_INFINITY;
  private double lastUnusable = Double.NEGATIVE_INFINITY;

  /** Follows beats by {@code rule}, with one detector for each of its views. */
  public BeatFollower(List<? extends Detector> detectors, BeatRule rule) {
    this.detectors = detectors;
    this.rule = rule;
  }

  @Override
  public Findings advance(Recording signal, boolean ended) {
    double spare = signal.duration() - Excerpt.SECONDS_AFTER;
    int ready = (int) (spare / Excerpt.CORE_SECONDS);
    if (signal.duration() == 0 || (!ended && ready <= next)) {
      return new Findings(List.of(), List.of());
    }
    Segment all = Segment.of(signal);
    return advance(all, ended ? Excerpt.count(all) : ready);
  }

  /** Decides on the excerpts of {@code segment} before number {@code end}. */
  public Findings advance(Segment segment, int end) {
    int channels = segment.recording().channels().size();
    if (rule.views().stream().anyMatch(view -> view.delays().size() != channels)) {
      throw new BadInputException("damaged model: expected one delay for each channel");
    }
    Findings findings = new Findings(new ArrayList<>(), new ArrayList<>());
    while (next < end) {
      TrackedBeats[] rhythms = new TrackedBeats[Math.min(BATCH, end - next)];
      Span[] cores = new Span[rhythms.length];
      Parallel.forEach(
          rhythms.length,
          i -> {
            List<Confidences> confidences = confidences(segment, next + i);
            cores[i] = confidences.get(0).excerpt().core();
            rhythms[i] = rule.apply(confidences);
          });
      for (int i = 0; i < rhythms.length; i++) {
        join(rhythms[i], cores[i], findings);
      }
      next += rhythms.length;
    }
    return findings;
  }

  private List<Confidences> confidences(Segment segment, int index) {
    List<Confidences> all = new ArrayList<>();
    for (FittedView fitted : rule.views()) {
      Excerpt excerpt = Excerpt.of(segment, index, rule.analysis(), fitted.view());
      all.add(Confidences.of(excerpt, detectors.get(all.size()), fitted));
    }
    return all;
  }

  private void join(TrackedBeats rhythm, Span core, Findings findings) {
    double from = Math.max(Math.max(lastBeat + SEAM, lastUnusable), core.start() - SEAM);
    for (Event beat : rhythm.beats()) {
      double time = beat.time();
      if (time >= from
          && time < core.end()
          && rhythm.trusted().stream().anyMatch(s -> s.contains(time))) {
        findings.beats().add(beat);
        lastBeat = time;
      }
    }
    double reached = core.start();
    for (Span span : rhythm.trusted()) {
      skip(reached, Math.min(core.end(), span.start()), findings.unusable());
      reached = Math.max(reached, span.end());
    }
    skip(reached, core.end(), findings.unusable());
  }

  private void skip(double from, double to, List<Span> unusable) {
    if (to - from > 2 / HeartbeatAnalysis.TICKS) {
      boolean continues = !unusable.isEmpty() && from <= lastUnusable;
      unusable.add(new Span(continues ? unusable.remove(unusable.size() - 1).start() : from, to));
      lastUnusable = to;
    }
  }

  @Override
  public double needs() {
    return Math.max(0, next * Excerpt.CORE_SECONDS - Excerpt.SECONDS_BEFORE);
  }

  @Override
  public double delay() {
    return Excerpt.CORE_SECONDS + Excerpt.SECONDS_AFTER + SEAM;
  }
}

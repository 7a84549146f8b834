package org.biomil.networks.bioenet;

import java.util.List;
import java.util.Optional;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.transfer.GraphCopies;
import org.deeplearning4j.nn.conf.layers.LossLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.lossfunctions.ILossFunction;
import org.nd4j.linalg.lossfunctions.impl.LossL1;

/**
 * Trains and calibrates a network. Restoration spreads estimates across each grade, up to its
 * edges. Where grades are too noisy for that to follow the signal, it only pushes estimates into
 * the next grade, so a job may fall back on L1.
 */
final class BioeNetFit {
  private final Job<BioeNetSettings> job;
  private final @Nullable BioeNet first;
  private final BioeNetSettings settings;
  private final LossSettings objective;
  private final GradeScale scale;
  private final double[] labels;
  private final boolean coarse;
  private final Windowing windowing;
  private final GradeCalibration plain;

  /** A fit from the windows and weights of {@code first}, if there is one. */
  BioeNetFit(Job<BioeNetSettings> job, @Nullable BioeNet first) {
    this.first = first;
    this.job = job;
    settings = job.settings();
    objective = settings.objective();
    scale = new GradeScale(job.target());
    labels = job.training().stream().mapToDouble(scale::position).toArray();
    coarse = job.bags().stream().mapToDouble(scale::position).allMatch(p -> p == Math.rint(p));
    windowing =
        first == null
            ? Windowing.fit(settings.input(), job.training(), labels)
            : first.state().windowing();
    plain = GradeCalibration.none(scale, coarse);
  }

  BioeNet network() {
    BioeNet network = untrained(objective.function(scale, labels, coarse));
    Optional<BioeNet> kept = Optional.empty();
    try {
      job.optimizer().train(network, settings.schedule());
      kept = calibratedIfKept(network);
    } finally {
      if (kept.isEmpty()) {
        network.close();
      }
    }
    return kept.orElseGet(this::withL1);
  }

  private Optional<BioeNet> calibratedIfKept(BioeNet network) {
    List<GradeCalibration.Scored> heldOut = network.scored(job.validation());
    GradeCalibration matched = matchedIf(objective.matchesQuantiles(), network);
    GradeCalibration.Agreement agreement = matched.agreement(heldOut, scale);
    if (coarse && objective.restores() && objective.fallBack() && !agreement.resolvesGrades()) {
      Warnings.warn(
          "only "
              + agreement.right()
              + " of "
              + agreement.bags()
              + " held-out bags got their own grade, too few to place estimates within a grade;"
              + " training again with L1 (loss=restoration prevents this)");
      return Optional.empty();
    }
    boolean trusted = alwaysMatches() || agreement.resolvesGrades();
    return Optional.of(finished(network, trusted ? matched : plain, heldOut));
  }

  private BioeNet withL1() {
    BioeNet network = untrained(new LossL1());
    try {
      job.optimizer().trainAnother(network, settings.schedule());
      return finished(
          network, matchedIf(alwaysMatches(), network), network.scored(job.validation()));
    } catch (RuntimeException e) {
      network.close();
      throw e;
    }
  }

  private BioeNet untrained(ILossFunction loss) {
    return new BioeNet(
        first == null
            ? settings.architecture().graph(windowing, job.parts(), loss, job.seed())
            : withLoss(first.graphs().get(0), loss),
        scale,
        new BioeNet.State(windowing, plain, coarse ? scale.counts(labels) : List.of()));
  }

  private ComputationGraph withLoss(ComputationGraph trained, ILossFunction loss) {
    return GraphCopies.of(
        trained,
        job.seed(),
        layer -> {
          if (layer instanceof LossLayer output) {
            output.setLossFn(loss);
          }
          return layer;
        });
  }

  private boolean alwaysMatches() {
    return objective.matchQuantiles() == LossSettings.Matching.TRUE;
  }

  private GradeCalibration matchedIf(boolean wanted, BioeNet network) {
    return wanted && coarse ? plain.matched(network.scored(job.training()), scale) : plain;
  }

  private BioeNet finished(
      BioeNet network, GradeCalibration map, List<GradeCalibration.Scored> heldOut) {
    GradeCalibration shrunk = settings.shrink() ? map.shrunk(heldOut, labels, scale) : map;
    return network.with(shrunk.covering(heldOut, settings.coverage(), scale));
  }
}

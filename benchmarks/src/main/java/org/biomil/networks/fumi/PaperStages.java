package org.biomil.networks.fumi;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.biomil.data.Bag;
import org.biomil.networks.internal.BeatNetwork.Findings;
import org.biomil.networks.internal.Progress;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.heartbeat.BeatFollower;
import org.biomil.networks.internal.heartbeat.Detector;
import org.biomil.networks.internal.heartbeat.Excerpt;

/**
 * The stages of {@code dl-fumi:paper} on one training bag, so that one of them can be replaced or
 * timed.
 */
public final class PaperStages {
  private final FumiOptions options;
  private final BeatTraining training;

  /** Cuts the paper's bags from a signal with reference beats. */
  public PaperStages(Bag bag) {
    Map<String, String> preset = new DlFumiFamily().presets().getOrDefault("paper", Map.of());
    options = Settings.bind(FumiOptions.class, preset);
    training = new BeatTraining(List.of(bag), options.detection().sensing());
  }

  /** The positive or the negative bags, each {@code [instance][sample]}. */
  public List<double[][]> bags(boolean positive) {
    return positive ? training.bags().get(0).positive() : training.bags().get(0).negative();
  }

  /** The target atoms and then the background atoms from which EM starts. */
  public double[][] initialAtoms(long seed) {
    return InitialAtoms.of(training.bags().get(0), options, new Random(seed)).atoms();
  }

  /** The atoms after EM from {@code start}. */
  public double[][] learn(double[][] start) {
    Dictionary dictionary = new Dictionary(start.clone(), options.targetAtoms());
    return new FumiEm(training.bags().get(0), dictionary, options).run(Progress.NONE).atoms();
  }

  /** The beats of {@code test} by voting on {@code odds}, with the threshold learned as usual. */
  public Findings vote(Function<double[][], double[]> odds, Bag test) {
    List<Detector> detector = List.of(odds::apply);
    return new BeatFollower(detector, training.rule(detector))
        .advance(test.segment(), Excerpt.count(test.segment()));
  }
}

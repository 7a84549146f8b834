package org.biomil.networks.fumi;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.biomil.data.Bag;
import org.biomil.networks.internal.BeatNetwork.Findings;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.heartbeat.BeatFollower;
import org.biomil.networks.internal.heartbeat.Detector;
import org.biomil.networks.internal.heartbeat.Excerpt;
import org.biomil.networks.internal.heartbeat.HeartbeatSettings;
import org.biomil.networks.internal.kernels.DoubleRows;
import org.biomil.networks.internal.statistics.Moments;

/** The default {@code dl-fumi} with something simpler in place of each dictionary. */
public final class Ablations {
  private Ablations() {}

  /** A detector that gives every instance the same ratio. */
  private record Constant(double[][] targets) implements Detector {
    @Override
    public double[] confidences(double[][] instances) {
      double[] ratios = new double[instances.length];
      Arrays.fill(ratios, Math.E);
      return ratios;
    }
  }

  /** The beats of {@code test} with a constant detector and no atoms, so by the tracker alone. */
  public static Findings noDictionary(Bag training, Bag test) {
    return run(training, test, bags -> new Constant(new double[0][]));
  }

  /** The beats with a constant detector whose atoms are the mean beats of the channels. */
  public static Findings meanBeat(Bag training, Bag test) {
    int channels = training.segment().recording().channels().size();
    return run(training, test, bags -> new Constant(means(bags, channels)));
  }

  private static double[][] means(UnitLengthBags bags, int channels) {
    double[][] means = new double[channels][bags.positive().get(0)[0].length];
    for (double[][] bag : bags.positive()) {
      for (int c = 0; c < channels && bag.length == channels; c++) {
        Moments.addScaled(means[c], 1, bag[c]);
      }
    }
    return Arrays.stream(means).map(DoubleRows::normalise).toArray(double[][]::new);
  }

  private static Findings run(Bag training, Bag test, Function<UnitLengthBags, Detector> learner) {
    BeatTraining stages =
        new BeatTraining(List.of(training), Settings.bind(HeartbeatSettings.class, Map.of()));
    List<Detector> detectors = stages.bags().stream().map(learner).toList();
    return new BeatFollower(detectors, stages.rule(detectors))
        .advance(test.segment(), Excerpt.count(test.segment()));
  }
}

package org.biomil.networks.rocket;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.data.internal.preprocessing.PreparedSignal;
import org.biomil.data.internal.splits.Split;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.kernels.Floats;
import org.biomil.networks.internal.statistics.Moments;
import org.biomil.networks.rocket.FrameLogistic.Example;

/** Fits both regressions to each split, and lets the held-out bags set the penalty and the mix. */
final class RocketTraining {
  private static final int BIAS_EXAMPLES = 24;
  private static final double[] PENALTIES = {4, 1, 0.25, 0.06, 0.015, 0.004, 0.001, 0.00025};
  private static final double UNVALIDATED_PENALTY = 0.06;
  private static final int STEPS = 40;
  private static final double START_LENGTH = 3;

  /** The fit to each split, and the model with their mean parameters. */
  record Fits(List<RocketModel> members, RocketModel mean) {}

  private final Job<RocketSettings> job;
  private final FrameFeatures frontEnd;
  private final TrainingFeatures features;
  private final Standardizer summaryScaling;
  private final Standardizer frameScaling;
  private final FrameLogistic ofSummary;
  private final FrameLogistic ofFrames;

  RocketTraining(Job<RocketSettings> job, RocketWindows stretches) {
    this.job = job;
    Random random = new Random(job.seed());
    List<float[][]> examples = new ArrayList<>();
    while (examples.size() < BIAS_EXAMPLES) {
      Bag bag = job.bags().get(random.nextInt(job.bags().size()));
      PreparedSignal signal = stretches.open(bag);
      examples.add(stretches.read(signal, random.nextInt(stretches.of(signal).count())));
    }
    frontEnd = FrameFeatures.fit(examples, stretches.usual(), job.settings(), random);
    features = TrainingFeatures.of(job, stretches, frontEnd);
    int width = frontEnd.width();
    int energies = frontEnd.energies();
    double[] frameShares = new double[width];
    Arrays.setAll(frameShares, f -> 0.5 / (f < energies ? energies : width - energies));
    summaryScaling = standardize(features.summaries(), Frames.summaryShares(width, energies));
    frameScaling = standardize(features.contrasts(), frameShares);
    Target.Classes classes = (Target.Classes) job.target();
    int findings = classes.findings().size();
    ofSummary =
        new FrameLogistic(Frames.summaryWidth(width, energies), findings, !classes.multiLabel());
    ofFrames = new FrameLogistic(width, findings, !classes.multiLabel());
  }

  private static Standardizer standardize(Map<Integer, Example> examples, double[] shares) {
    List<float[]> rows = examples.values().stream().map(Example::rows).toList();
    Standardizer scaling = Standardizer.fit(rows, shares);
    Parallel.forEach(rows.size(), i -> scaling.apply(rows.get(i)));
    return scaling;
  }

  Fits fit() {
    double[][] summaries = fitSummaries();
    double[][] frames =
        forEachSplit(
            m -> {
              List<Example> examples = select(features.contrasts(), split(m).training());
              return ofFrames.fit(examples, job.settings().eventPenalty(), start(examples), STEPS);
            });
    double[] shares = eventShares(summaries, frames);
    return new Fits(
        IntStream.range(0, frames.length)
            .mapToObj(m -> model(summaries[m], frames[m], shares))
            .toList(),
        model(Moments.mean(summaries), Moments.mean(frames), shares));
  }

  /** Lowers the penalty, each fit starting from the last, while the held-out loss falls. */
  private double[][] fitSummaries() {
    double asked = job.settings().penalty();
    double last = asked > 0 ? asked : isValidated() ? 0 : UNVALIDATED_PENALTY;
    List<Double> path =
        new ArrayList<>(Arrays.stream(PENALTIES).filter(p -> p > last).boxed().toList());
    if (last > 0) {
      path.add(last);
    }
    double[][] best = new double[job.splits().size()][ofSummary.size()];
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0; step < path.size(); step++) {
      double penalty = path.get(step);
      double[][] before = best;
      double[][] fitted =
          forEachSplit(
              m ->
                  ofSummary.fit(
                      select(features.summaries(), split(m).training()),
                      penalty,
                      before[m],
                      STEPS));
      double loss = isValidated() ? heldOutLoss(fitted) : 0;
      job.progress()
          .step(
              "training",
              step + 1,
              path.size(),
              isValidated() ? Map.of("validation loss", loss) : Map.of());
      if (last == 0 && loss >= least) {
        break;
      }
      best = fitted;
      least = loss;
    }
    return best;
  }

  private double heldOutLoss(double[][] fitted) {
    List<Double> losses = new ArrayList<>();
    for (int m = 0; m < fitted.length; m++) {
      for (Example bag : select(features.summaries(), split(m).heldOut())) {
        losses.add(ofSummary.loss(logOdds(ofSummary, fitted[m], bag), bag.labels()));
      }
    }
    return losses.stream().mapToDouble(loss -> loss).average().orElseThrow();
  }

  /**
   * Contrasts sum to 0, so weights of 0 would never move. They start along the direction in which
   * the frames of a finding's bags are more skewed than those of the others.
   */
  private double[] start(List<Example> examples) {
    int width = ofFrames.width();
    double[] start = new double[ofFrames.size()];
    List<float[]> skews = examples.stream().map(bag -> skew(bag.rows())).toList();
    for (int c = 0; c < ofFrames.findings(); c++) {
      int finding = c;
      double share =
          examples.stream().mapToDouble(bag -> bag.labels()[finding]).average().orElse(0);
      float[] direction = new float[width];
      for (int b = 0; b < skews.size(); b++) {
        Floats.axpy(
            (float) (examples.get(b).labels()[c] - share), skews.get(b), 0, direction, 0, width);
      }
      double length = Math.sqrt(Floats.dot(direction, 0, direction, 0, width));
      for (int f = 0; length > 0 && f < width; f++) {
        start[c * (width + 1) + f] = START_LENGTH * direction[f] / length;
      }
      start[c * (width + 1) + width] = -Math.log(job.settings().frames());
    }
    return start;
  }

  /** Each feature's mean cube, in standard deviations. */
  private float[] skew(float[] rows) {
    double[] weights = frameScaling.weights();
    float[] skew = new float[weights.length];
    for (int row = 0; row < rows.length; row += skew.length) {
      for (int f = 0; f < skew.length; f++) {
        skew[f] += rows[row + f] * rows[row + f] * rows[row + f];
      }
    }
    for (int f = 0; f < skew.length; f++) {
      skew[f] =
          weights[f] == 0
              ? 0
              : (float) (skew[f] / (weights[f] * weights[f]) * skew.length / rows.length);
    }
    return skew;
  }

  private double[] eventShares(double[][] summaries, double[][] frames) {
    if (features.contrasts().isEmpty()) {
      return new double[ofFrames.findings()];
    }
    List<EventShares.Answers> heldOut = new ArrayList<>();
    for (int m = 0; m < frames.length; m++) {
      for (int b : split(m).heldOut()) {
        Example bag = features.contrasts().get(b);
        if (bag != null) {
          Example summary = Objects.requireNonNull(features.summaries().get(b));
          heldOut.add(
              new EventShares.Answers(
                  logOdds(ofSummary, summaries[m], summary),
                  logOdds(ofFrames, frames[m], bag),
                  bag));
        }
      }
    }
    return new EventShares(ofFrames, heldOut).choose();
  }

  private RocketModel model(double[] summary, double[] frames, double[] shares) {
    return new RocketModel(
        frontEnd,
        new RocketModel.Linear(summaryScaling, ofSummary, summary),
        new RocketModel.Linear(frameScaling, ofFrames, frames),
        shares);
  }

  private boolean isValidated() {
    return split(0).heldOut().length > 0;
  }

  private Split split(int member) {
    return job.splits().get(member);
  }

  private double[][] forEachSplit(IntFunction<double[]> fit) {
    double[][] fitted = new double[job.splits().size()][];
    Parallel.forEach(fitted.length, m -> fitted[m] = fit.apply(m));
    return fitted;
  }

  private static double[] logOdds(FrameLogistic form, double[] parameters, Example bag) {
    return FrameLogistic.pooled(form.logOdds(SignalMath.floats(parameters), bag.rows()));
  }

  private static List<Example> select(Map<Integer, Example> examples, int[] indices) {
    return Arrays.stream(indices).mapToObj(examples::get).filter(Objects::nonNull).toList();
  }
}

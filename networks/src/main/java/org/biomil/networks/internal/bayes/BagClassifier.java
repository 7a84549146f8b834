package org.biomil.networks.internal.bayes;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.statistics.FeatureTransform;
import org.biomil.networks.internal.statistics.LogSpace;
import org.biomil.networks.internal.statistics.ReferencePoints;

/**
 * All that a probabilistic baseline layer computes, from raw features to the values that {@link
 * OutputChannels} lays out.
 */
public final class BagClassifier implements BaselineLayer.Scorer {
  private final FeatureTransform transform;
  private final BagModel model;
  private final PosteriorCalibration calibration;
  private final Atypicality[] atypicality;

  /** Reads a family's model from a parameter vector. */
  public interface Decoder {
    /** The model for this many classes and transformed features. */
    BagModel unpack(Unpacker in, int classes, int width);
  }

  /** A model with the class that it gave each row of its training bags. */
  public record Fit(BagModel model, int[] labels) {}

  private BagClassifier(
      FeatureTransform transform,
      BagModel model,
      PosteriorCalibration calibration,
      Atypicality[] atypicality) {
    this.transform = transform;
    this.model = model;
    this.calibration = calibration;
    this.atypicality = atypicality;
  }

  /**
   * Completes a model that was fitted to {@code data}.
   *
   * @param learner fits the same kind of model to part of the data, for the calibration
   */
  static BagClassifier of(
      FeatureTransform transform,
      TrainingBags data,
      Fit fit,
      Function<TrainingBags, BagModel> learner,
      DecisionSettings readout) {
    Atypicality[] atypicality = new Atypicality[data.classes()];
    for (int c = 0; c < atypicality.length; c++) {
      double[][] members = data.rowsOf(fit.labels(), c);
      atypicality[c] =
          Atypicality.fit(members.length > 0 ? members : data.rowsOf(data.inheritedLabels(), c));
    }
    PosteriorCalibration calibration =
        PosteriorCalibration.fit(data, learner, readout.correction());
    return new BagClassifier(transform, fit.model(), calibration, atypicality);
  }

  /** Reads what {@link #pack} wrote and checks it against {@code layer}. */
  public static BagClassifier unpack(Unpacker in, BaselineLayer layer, Decoder decoder) {
    FeatureTransform transform = FeatureTransform.unpack(in);
    int classes = in.count();
    Unpacker.require(
        classes > 1
            && transform.inputs() == layer.inputs()
            && new OutputChannels(classes).count() == layer.outputs(),
        "the widths of its layer");
    PosteriorCalibration calibration = PosteriorCalibration.unpack(in, classes);
    Atypicality[] atypicality = new Atypicality[classes];
    Arrays.setAll(atypicality, c -> Atypicality.unpack(in, transform.outputs()));
    BagModel model = decoder.unpack(in, classes, transform.outputs());
    return new BagClassifier(transform, model, calibration, atypicality);
  }

  /** The layer's parameter vector. */
  public double[] pack() {
    Packer out = new Packer();
    transform.pack(out);
    out.number(atypicality.length);
    calibration.pack(out);
    Arrays.stream(atypicality).forEach(each -> each.pack(out));
    model.pack(out);
    return out.toArray();
  }

  /** The preprocessing. */
  public FeatureTransform transform() {
    return transform;
  }

  /** The model of the transformed features. */
  public BagModel model() {
    return model;
  }

  /** The layout of {@link #score}'s rows. */
  public OutputChannels channels() {
    return new OutputChannels(atypicality.length);
  }

  @Override
  public double[][] score(double[][] bag) {
    double[][] x = transform.apply(bag);
    BagModel.Reading reading = model.read(x);
    double[][] running =
        Arrays.stream(reading.running()).map(calibration::probabilities).toArray(double[][]::new);
    double[] whole = running[x.length - 1];
    double[][] posteriors = reading.posteriors(whole);
    int[] labels = reading.labels(LogSpace.argmax(whole));
    double logLikelihood = reading.logLikelihood();
    OutputChannels at = channels();
    int classes = at.classes();
    double[][] rows = new double[x.length][at.count()];
    for (int j = 0; j < x.length; j++) {
      System.arraycopy(reading.local(j), 0, rows[j], at.local(), classes);
      System.arraycopy(posteriors[j], 0, rows[j], at.posterior(), classes);
      System.arraycopy(running[j], 0, rows[j], at.running(), classes);
      rows[j][at.affected()] = labels[j] == 0 ? 0 : 1;
      rows[j][at.logLikelihood()] = logLikelihood;
    }
    for (int label : Arrays.stream(labels).distinct().toArray()) {
      int[] members = IntStream.range(0, x.length).filter(j -> labels[j] == label).toArray();
      double[] values = atypicality[label].of(ReferencePoints.select(x, members));
      for (int i = 0; i < members.length; i++) {
        rows[members[i]][at.atypicality()] = values[i];
      }
    }
    return rows;
  }
}

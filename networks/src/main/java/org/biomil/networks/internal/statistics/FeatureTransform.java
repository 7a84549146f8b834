package org.biomil.networks.internal.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.internal.messages.Suggestions;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Setting;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.onnx.Wire;
import org.biomil.networks.internal.statistics.FeatureScale.Log;

/**
 * Feature preprocessing, fitted to training bags: logarithms, the mean for a missing value,
 * dropping constant features, standardising and PCA, in that order. Immutable.
 *
 * <p>The result is always centred and has a mean variance of 1 over its features, so fixed
 * regularisation constants mean the same on any data.
 */
public final class FeatureTransform {
  private final FeatureScale[] scales;
  private final int[] kept;
  private final double[] gains;
  private final double[][] axes;
  private final double[] axisGains;

  /** The settings of the transform, to nest in a family's settings. */
  public record Options(
      @Setting(
              value = "auto",
              doc =
                  "features to take the log of: names, numbers from 1, all, none, or auto for the positive and skewed ones")
          List<String> log,
      @Setting(value = "true", doc = "give every feature the same variance") boolean standardize,
      @Setting(
              value = "none",
              doc =
                  "principal components: none, a count, a share of the variance, or auto for 90% of the summed deviations when there are over 30 features")
          String pca,
      @Setting(value = "false", doc = "give every principal component the same variance")
          boolean whiten) {
    /** Checks {@code pca}. */
    public Options {
      PrincipalAxes.check(pca);
    }
  }

  private FeatureTransform(
      FeatureScale[] scales, double[] gains, double[][] axes, double[] axisGains) {
    this.scales = scales;
    this.kept = varying(scales);
    this.gains = gains;
    this.axes = axes;
    this.axisGains = axisGains;
  }

  /** Fits to all instances of {@code bags}. */
  public static FeatureTransform fit(List<Bag> bags, Options options) {
    double[][] x =
        bags.stream().flatMap(bag -> Arrays.stream(bag.features().rows())).toArray(double[][]::new);
    List<String> names = names(bags.get(0));
    Log[] logs = logs(options.log(), names);
    FeatureScale[] scales = new FeatureScale[names.size()];
    Parallel.forEach(
        scales.length,
        f -> scales[f] = FeatureScale.fit(names.get(f), Moments.column(x, f), logs[f]));
    double[] deviations =
        Arrays.stream(varying(scales)).mapToDouble(f -> scales[f].deviation()).toArray();
    double[] gains = new double[deviations.length];
    double typical = rootMeanSquare(deviations);
    Arrays.setAll(gains, f -> options.standardize() ? 1 : deviations[f] / typical);
    FeatureTransform scaling = new FeatureTransform(scales, gains, new double[0][], new double[0]);
    if (options.pca().equals("none")) {
      return scaling;
    }
    PrincipalAxes pca = PrincipalAxes.fit(scaling.apply(x), options.pca());
    double[] axisGains = new double[pca.axes().length];
    double common = rootMeanSquare(pca.deviations());
    Arrays.setAll(axisGains, c -> 1 / (options.whiten() ? pca.deviations()[c] : common));
    return new FeatureTransform(scales, gains, pca.axes(), axisGains);
  }

  /** The names of the features of {@code bag}, or their numbers from 1 if it has none. */
  public static List<String> names(Bag bag) {
    List<String> names = bag.features().names();
    return names.isEmpty()
        ? IntStream.rangeClosed(1, bag.features().width()).mapToObj(Integer::toString).toList()
        : names;
  }

  /** Reads what {@link #pack} wrote. */
  public static FeatureTransform unpack(Unpacker in) {
    FeatureScale[] scales = new FeatureScale[in.count()];
    Arrays.setAll(scales, f -> FeatureScale.unpack(in));
    double[] gains = in.vector(varying(scales).length);
    double[][] axes = in.rows(gains.length);
    return new FeatureTransform(scales, gains, axes, in.vector(axes.length));
  }

  /** Appends this transform to a parameter vector. */
  public void pack(Packer out) {
    out.number(scales.length);
    for (FeatureScale scale : scales) {
      scale.pack(out);
    }
    out.vector(gains).rows(axes).vector(axisGains);
  }

  /** The number of features that {@link #apply} takes. */
  public int inputs() {
    return scales.length;
  }

  /** The number of features that {@link #apply} gives; one, always 0, if all were constant. */
  public int outputs() {
    return axes.length > 0 ? axes.length : Math.max(1, kept.length);
  }

  /** Whether the logarithm of input feature {@code f} is taken. */
  public boolean takesLog(int f) {
    return scales[f].floor() > 0;
  }

  /** The transformed rows. */
  public double[][] apply(double[][] rows) {
    double[][] result = new double[rows.length][];
    Arrays.setAll(result, i -> apply(rows[i]));
    return result;
  }

  /** {@link #apply} in ONNX, for doubles of {@code [batch, instances, features]}. */
  public Wire export(Wire rows) {
    if (kept.length == 0) {
      return rows.like(0).expand(rows.size(0), rows.size(1), 1);
    }
    Wire x = rows.gather(2, rows.graph().longs(Arrays.stream(kept).asLongStream().toArray()));
    Wire floor = perFeature(x, FeatureScale::floor);
    Wire z =
        x.atLeast(floor)
            .apply("Log")
            .where(floor.above(0), x)
            .minus(perFeature(x, FeatureScale::mean))
            .over(perFeature(x, FeatureScale::deviation));
    z =
        z.like(0)
            .where(x.isMissing(), z.atLeast(-FeatureScale.MAX_SCORE).atMost(FeatureScale.MAX_SCORE))
            .times(z.constant(gains, gains.length));
    if (axes.length == 0) {
      return z;
    }
    Wire rotation =
        z.constant(
            Arrays.stream(axes).flatMapToDouble(Arrays::stream).toArray(),
            axes.length,
            kept.length);
    return z.apply("MatMul", rotation.transpose(1, 0)).times(z.constant(axisGains, axes.length));
  }

  private Wire perFeature(Wire like, ToDoubleFunction<FeatureScale> part) {
    return like.constant(
        Arrays.stream(kept).mapToDouble(f -> part.applyAsDouble(scales[f])).toArray(), kept.length);
  }

  private double[] apply(double[] row) {
    double[] z = new double[Math.max(1, kept.length)];
    for (int k = 0; k < kept.length; k++) {
      z[k] = gains[k] * scales[kept[k]].score(row[kept[k]]);
    }
    if (axes.length == 0) {
      return z;
    }
    double[] components = new double[axes.length];
    Arrays.setAll(components, c -> axisGains[c] * Moments.dot(axes[c], z));
    return components;
  }

  /**
   * The features in their original units. What PCA dropped is at its mean, and features that were
   * whole numbers are rounded.
   */
  public double[] invert(double[] transformed) {
    double[] z = axes.length == 0 ? transformed : new double[kept.length];
    for (int c = 0; c < axes.length; c++) {
      Moments.addScaled(z, transformed[c] / axisGains[c], axes[c]);
    }
    double[] row = Arrays.stream(scales).mapToDouble(FeatureScale::mean).toArray();
    for (int k = 0; k < kept.length; k++) {
      row[kept[k]] = scales[kept[k]].value(z[k] / gains[k]);
    }
    return row;
  }

  private static int[] varying(FeatureScale[] scales) {
    return IntStream.range(0, scales.length).filter(f -> scales[f].deviation() > 0).toArray();
  }

  private static double rootMeanSquare(double[] values) {
    return Math.sqrt(Moments.dot(values, values) / values.length);
  }

  private static Log[] logs(List<String> wanted, List<String> names) {
    Log[] logs = new Log[names.size()];
    Arrays.fill(logs, wanted.contains("auto") ? Log.IF_SKEWED : Log.NEVER);
    for (String name : wanted) {
      int number = name.matches("[0-9]{1,7}") ? Integer.parseInt(name) : 0;
      if (names.contains(name)) {
        logs[names.indexOf(name)] = Log.ALWAYS;
      } else if (number >= 1 && number <= logs.length) {
        logs[number - 1] = Log.ALWAYS;
      } else if (name.equals("all")) {
        Arrays.fill(logs, Log.ALWAYS);
      } else if (!List.of("auto", "none", "").contains(name)) {
        throw Suggestions.unknown("feature in the setting log", name, names);
      }
    }
    return logs;
  }
}

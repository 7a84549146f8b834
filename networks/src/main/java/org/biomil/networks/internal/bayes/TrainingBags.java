package org.biomil.networks.internal.bayes;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.statistics.FeatureTransform;
import org.biomil.networks.internal.statistics.ReferencePoints;

/**
 * Transformed bags, ordered by class, with their instances pooled.
 *
 * @param rows every instance, bag after bag
 * @param starts the index of each bag's first row, and lastly the number of rows
 * @param labels the class of each bag
 * @param sources the bags as they were given
 */
public record TrainingBags(
    int classes, double[][] rows, int[] starts, int[] labels, List<Bag> sources) {

  /** Transforms labelled bags, among which every class must occur. */
  public static TrainingBags of(List<Bag> bags, Target goal, FeatureTransform transform) {
    if (!(goal instanceof Target.Classes target) || target.multiLabel()) {
      throw new BadInputException(
          "this model needs one class per bag, found labels joined by '|'; use the model mil");
    }
    int[] given = bags.stream().mapToInt(target::indexOf).toArray();
    int[] order =
        IntStream.range(0, given.length)
            .boxed()
            .sorted(Comparator.comparingInt(b -> given[b]))
            .mapToInt(b -> b)
            .toArray();
    List<Bag> sources = Arrays.stream(order).mapToObj(bags::get).toList();
    double[][][] rows = new double[order.length][][];
    Parallel.forEach(
        order.length, b -> rows[b] = transform.apply(sources.get(b).features().rows()));
    TrainingBags data = pool(target.names().size(), rows, pick(given, order), sources);
    int[] counts = data.bagCounts();
    for (int c = 0; c < counts.length; c++) {
      if (counts[c] == 0) {
        throw new BadInputException(
            "expected training bags of the class '" + target.names().get(c) + "', found none");
      }
    }
    return data;
  }

  private static TrainingBags pool(
      int classes, double[][][] bags, int[] labels, List<Bag> sources) {
    int[] starts = new int[bags.length + 1];
    for (int b = 0; b < bags.length; b++) {
      starts[b + 1] = starts[b] + bags[b].length;
    }
    double[][] rows = Arrays.stream(bags).flatMap(Arrays::stream).toArray(double[][]::new);
    return new TrainingBags(classes, rows, starts, labels, sources);
  }

  /** The number of bags. */
  public int size() {
    return labels.length;
  }

  /** The number of features. */
  public int width() {
    return rows[0].length;
  }

  /** The instances of bag {@code b}. */
  public double[][] bag(int b) {
    return Arrays.copyOfRange(rows, starts[b], starts[b + 1]);
  }

  /** The number of bags of each class. */
  public int[] bagCounts() {
    int[] counts = new int[classes];
    Arrays.stream(labels).forEach(label -> counts[label]++);
    return counts;
  }

  /** For each row, the class of its bag. */
  public int[] inheritedLabels() {
    int[] inherited = new int[rows.length];
    for (int b = 0; b < size(); b++) {
      Arrays.fill(inherited, starts[b], starts[b + 1], labels[b]);
    }
    return inherited;
  }

  /** The rows whose entry in {@code rowLabels} is {@code label}. */
  public double[][] rowsOf(int[] rowLabels, int label) {
    double[][] selected = new double[rows.length][];
    int count = 0;
    for (int i = 0; i < rows.length; i++) {
      if (rowLabels[i] == label) {
        selected[count++] = rows[i];
      }
    }
    return Arrays.copyOf(selected, count);
  }

  /** {@link #rowsOf} for each class. */
  public double[][][] rowsByLabel(int[] rowLabels) {
    return IntStream.range(0, classes)
        .mapToObj(c -> rowsOf(rowLabels, c))
        .toArray(double[][][]::new);
  }

  /** The bags whose index passes {@code keep}. */
  TrainingBags filter(IntPredicate keep) {
    return select(IntStream.range(0, size()).filter(keep).toArray());
  }

  /** These bags, or an even selection of at least 200 that holds about {@code limit} rows. */
  TrainingBags thin(int limit) {
    int wanted = (int) Math.max(200, (long) size() * limit / rows.length);
    return wanted >= size() ? this : select(ReferencePoints.thin(size(), wanted));
  }

  private TrainingBags select(int[] bags) {
    double[][][] selected = Arrays.stream(bags).mapToObj(this::bag).toArray(double[][][]::new);
    return pool(
        classes, selected, pick(labels, bags), Arrays.stream(bags).mapToObj(sources::get).toList());
  }

  private static int[] pick(int[] values, int[] indices) {
    return Arrays.stream(indices).map(i -> values[i]).toArray();
  }
}

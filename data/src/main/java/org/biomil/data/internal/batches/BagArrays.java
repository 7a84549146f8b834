package org.biomil.data.internal.batches;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.labels.Labels;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.data.internal.preprocessing.SampleRates;
import org.biomil.data.internal.signals.ChannelView;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.MultiDataSet;
import org.nd4j.linalg.factory.Nd4j;

/**
 * How bags become arrays, fixed once so that every part of the data is presented alike.
 *
 * @param width the number of features or channels
 * @param values a bag as {@code [feature][instance]} or {@code [channel][sample]}
 * @param classes empty for data without labels
 */
public record BagArrays(
    int width, Function<Bag, float[][]> values, List<String> classes, boolean multiLabel) {
  private static final long MAX_VALUES = 1 << 30;

  /**
   * The presentation of {@code part}, which was selected from {@code whole}. Only the names of
   * classes and channels and the rate come from the whole.
   *
   * @param channels empty for those that every recording has
   */
  public static BagArrays of(Dataset part, Dataset whole, List<String> channels) {
    List<Bag> labelled = whole.bags().stream().filter(bag -> bag.label().isPresent()).toList();
    List<String> classes = List.of();
    boolean multiLabel = false;
    if (!labelled.isEmpty()) {
      Dataset known = Dataset.of(whole.name(), labelled);
      classes = Labels.classesByName(known);
      multiLabel = Labels.isMultiLabel(known);
    }
    if (part.bags().get(0).content() instanceof Features first) {
      if (!channels.isEmpty()) {
        throw new BadInputException(part.name() + ": holds feature vectors, so has no channels");
      }
      double[] means =
          IntStream.range(0, first.width()).mapToDouble(f -> mean(part, first, f)).toArray();
      return new BagArrays(first.width(), bag -> features(bag, first, means), classes, multiLabel);
    }
    List<Recording> recordings =
        whole.bags().stream().map(bag -> bag.segment().recording()).distinct().toList();
    List<String> names =
        channels.isEmpty() ? ChannelView.commonNames(whole.name(), recordings) : channels;
    List<String> units = ChannelView.statedUnits(recordings, names);
    Function<Bag, Segment> view =
        bag ->
            new Segment(
                new ChannelView(bag.segment().recording(), names, units),
                bag.segment().start(),
                bag.segment().end());
    double[] rates =
        SampleRates.of(whole.bags().stream().map(bag -> bag.withContent(view.apply(bag))).toList());
    Preprocessing steps = Preprocessing.at(rates[rates.length / 2]);
    return new BagArrays(names.size(), view.andThen(steps::apply), classes, multiLabel);
  }

  private static double mean(Dataset data, Features like, int feature) {
    return data.bags().stream()
        .flatMap(bag -> Arrays.stream(rows(bag, like)))
        .mapToDouble(row -> row[feature])
        .filter(Double::isFinite)
        .average()
        .orElse(0);
  }

  private static double[][] rows(Bag bag, Features like) {
    Features given = bag.features();
    boolean named = !given.names().isEmpty() && !like.names().isEmpty();
    if (given.width() != like.width() || (named && !given.names().equals(like.names()))) {
      throw new BadInputException(
          "bag %s: expected the features %s, found %s"
              .formatted(
                  bag.id(),
                  named ? like.names() : like.width(),
                  named ? given.names() : given.width()));
    }
    return given.rows();
  }

  private static float[][] features(Bag bag, Features like, double[] means) {
    double[][] rows = rows(bag, like);
    float[][] values = new float[means.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int f = 0; f < means.length; f++) {
        values[f][i] = (float) (Double.isFinite(rows[i][f]) ? rows[i][f] : means[f]);
      }
    }
    return values;
  }

  /** One batch, padded with zeros to its longest bag; with labels if {@code labelled}. */
  public MultiDataSet batch(List<Bag> bags, boolean labelled) {
    List<float[][]> all = bags.stream().map(values).toList();
    int longest = all.stream().mapToInt(bag -> bag[0].length).max().orElseThrow();
    if ((long) bags.size() * width * longest > MAX_VALUES) {
      throw new BadInputException(
          "expected at most %s values in a batch, found [%s, %s, %s]; use smaller batches or shorter bags"
              .formatted(MAX_VALUES, bags.size(), width, longest));
    }
    float[] input = new float[bags.size() * width * longest];
    float[] mask = new float[bags.size() * longest];
    for (int b = 0; b < bags.size(); b++) {
      int length = all.get(b)[0].length;
      Arrays.fill(mask, b * longest, b * longest + length, 1);
      for (int f = 0; f < width; f++) {
        System.arraycopy(all.get(b)[f], 0, input, (b * width + f) * longest, length);
      }
    }
    return new MultiDataSet(
        new INDArray[] {array(input, bags.size(), width, longest)},
        labelled ? new INDArray[] {labels(bags)} : new INDArray[0],
        new INDArray[] {array(mask, bags.size(), longest)},
        null);
  }

  private INDArray labels(List<Bag> bags) {
    double[][] rows =
        bags.stream()
            .map(bag -> Labels.indicators(bag, classes, multiLabel))
            .toArray(double[][]::new);
    return Nd4j.createFromArray(rows).castTo(DataType.FLOAT);
  }

  private static INDArray array(float[] values, long... shape) {
    return Nd4j.createFromArray(values).reshape('c', shape);
  }
}

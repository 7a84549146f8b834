package org.biomil.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Random;
import org.biomil.data.internal.batches.BagArrays;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.dataset.api.MultiDataSet;
import org.nd4j.linalg.dataset.api.MultiDataSetPreProcessor;
import org.nd4j.linalg.dataset.api.iterator.MultiDataSetIterator;

/**
 * A data set as batches of masked bags, for {@code ComputationGraph.fit}. Each batch holds floats:
 *
 * <ul>
 *   <li>one input, {@code [batch, features, instances]} or {@code [batch, channels, samples]},
 *       padded with zeros to the longest bag;
 *   <li>its mask, {@code [batch, instances]} or {@code [batch, samples]}, which is 0 on padding;
 *   <li>unless no bag has a label, one array of labels, {@code [batch, classes]}, with a 1 for each
 *       of the bag's {@link #classes()}.
 * </ul>
 *
 * <p>Values are not scaled; {@link #setPreProcessor} takes DL4J's normalisers. A missing feature
 * becomes its mean in the data given to {@link #of}. Signals are read batch by batch, with gaps
 * bridged, at the median rate of the recordings and in one unit per channel. For one thread.
 */
public final class BagIterator implements MultiDataSetIterator {
  private static final long serialVersionUID = 1;

  private final Dataset data;
  private final BagArrays arrays;
  private final int batchSize;
  private final List<Bag> order;
  private final boolean labelled;
  private final @Nullable Random random;
  private @Nullable MultiDataSetPreProcessor preProcessor;
  private int position;

  private BagIterator(
      Dataset data,
      BagArrays arrays,
      int batchSize,
      @Nullable Random random,
      @Nullable MultiDataSetPreProcessor preProcessor) {
    this.data = data;
    this.arrays = arrays;
    this.batchSize = requireSize(batchSize);
    this.random = random;
    this.preProcessor = preProcessor;
    order = new ArrayList<>(data.bags());
    labelled =
        !arrays.classes().isEmpty() && order.stream().anyMatch(bag -> bag.label().isPresent());
    reset();
  }

  /**
   * The bags in their order, {@code batchSize} at a time and then the rest. All parts of one data
   * set, whether split or selected, get the classes, channels and rate of the whole.
   *
   * @param channels the channels of signals, in order; if none is named, those that all have
   * @throws BadInputException if the labels name only one class, or a recording lacks a channel
   */
  public static BagIterator of(Dataset data, int batchSize, String... channels) {
    return new BagIterator(
        data, BagArrays.of(data, data.whole(), List.of(channels)), batchSize, null, null);
  }

  /**
   * A new iterator over {@code other} in its order, with this one's classes, channels, rate, means,
   * batch size and present preprocessor. Use it for validation and test data.
   */
  public BagIterator over(Dataset other) {
    return new BagIterator(other, arrays, batchSize, null, preProcessor);
  }

  /** A new iterator like this one that takes the bags in another order after each reset. */
  public BagIterator shuffled(long seed) {
    return new BagIterator(data, arrays, batchSize, new Random(seed), preProcessor);
  }

  /**
   * The class of each column of the labels: the normal one first, if a name says so, and the rest
   * sorted. Where bags have several classes, the sorted findings. Empty without labels.
   */
  public List<String> classes() {
    return arrays.classes();
  }

  /** The number of features or channels, which is the first layer's {@code nIn}. */
  public int inputColumns() {
    return arrays.width();
  }

  @Override
  public boolean hasNext() {
    return position < order.size();
  }

  @Override
  public MultiDataSet next() {
    return next(batchSize);
  }

  /**
   * The next {@code count} bags, or as many as are left.
   *
   * @throws BadInputException if one lacks a label that others have, or has an unknown class
   */
  @Override
  public MultiDataSet next(int count) {
    if (!hasNext()) {
      throw new NoSuchElementException("every bag was given; call reset()");
    }
    int from = position;
    position += Math.min(requireSize(count), order.size() - from);
    MultiDataSet batch = arrays.batch(order.subList(from, position), labelled);
    if (preProcessor != null) {
      preProcessor.preProcess(batch);
    }
    return batch;
  }

  @Override
  public void reset() {
    position = 0;
    if (random != null) {
      Collections.shuffle(order, random);
    }
  }

  @Override
  public boolean resetSupported() {
    return true;
  }

  @Override
  public boolean asyncSupported() {
    return false;
  }

  @Override
  public void setPreProcessor(@Nullable MultiDataSetPreProcessor preProcessor) {
    this.preProcessor = preProcessor;
  }

  @Override
  public @Nullable MultiDataSetPreProcessor getPreProcessor() {
    return preProcessor;
  }

  private static int requireSize(int size) {
    if (size < 1) {
      throw new BadInputException("expected at least 1 bag in a batch, found " + size);
    }
    return size;
  }
}

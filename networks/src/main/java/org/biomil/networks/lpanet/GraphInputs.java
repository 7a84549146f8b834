package org.biomil.networks.lpanet;

import java.util.Arrays;
import java.util.List;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.threads.Parallel;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Cropped signals as a graph's inputs: the samples and, if the crops have any, their measures. */
final class GraphInputs implements AutoCloseable {
  final INDArray[] features;

  /** One per input; null if nothing is padded. */
  final INDArray @Nullable [] masks;

  /** The batch of {@code bags}, which the front end of {@code design} has made. */
  GraphInputs(List<Cropped> bags, LpanetSpec design) {
    int length = bags.stream().mapToInt(Cropped::length).max().orElseThrow();
    List<Integer> channels = design.frontEnd().channels(design);
    int last = channels.size();
    features = new INDArray[last + (bags.get(0).measures().length > 0 ? 1 : 0)];
    masks =
        bags.stream().allMatch(bag -> isFull(bag, length)) ? null : new INDArray[features.length];
    for (int i = 0, at = 0; i < last; at += channels.get(i++)) {
      int from = at;
      int to = at + channels.get(i);
      features[i] =
          stack(
              bags.stream().map(bag -> Arrays.copyOfRange(bag.samples(), from, to)).toList(),
              length);
      if (masks != null) {
        masks[i] = i > 0 ? masks[0] : sampleMask(bags, length, design.cutter().least());
      }
    }
    if (features.length > last) {
      int columns = bags.stream().mapToInt(bag -> bag.measures()[0].length).max().orElseThrow();
      features[last] = stack(bags.stream().map(Cropped::measures).toList(), columns);
      if (masks != null) {
        masks[last] = measureMask(bags, columns);
      }
    }
  }

  @Override
  public void close() {
    Arrays.stream(features).forEach(INDArray::close);
    if (masks != null) {
      Arrays.stream(masks).filter(INDArray::closeable).forEach(INDArray::close);
    }
  }

  private static boolean isFull(Cropped bag, int length) {
    for (int k = 0; bag.slot() > 0 && k < bag.crops().size(); k++) {
      if (bag.crops().get(k).width() < bag.slot()) {
        return false;
      }
    }
    return bag.length() == length;
  }

  private static INDArray stack(List<float[][]> bags, int length) {
    int rows = bags.get(0).length;
    float[] zeros = new float[length];
    return Heap.array(
        values ->
            Parallel.forEach(
                bags.size(),
                b -> {
                  for (int r = 0, at = b * rows * length; r < rows; r++, at += length) {
                    float[] row = bags.get(b)[r];
                    values.put(at, row).put(at + row.length, zeros, 0, length - row.length);
                  }
                }),
        bags.size(),
        rows,
        length);
  }

  /** A packed crop counts as at least {@code least} samples long. */
  private static INDArray sampleMask(List<Cropped> bags, int length, int least) {
    float[] row = new float[length];
    return Heap.array(
        mask -> {
          for (Cropped bag : bags) {
            Arrays.fill(row, 0, bag.length(), 1);
            Arrays.fill(row, bag.length(), length, 0);
            for (int k = 0; bag.slot() > 0 && k < bag.crops().size(); k++) {
              int valid = Math.min(bag.slot(), Math.max(least, bag.crops().get(k).width()));
              Arrays.fill(row, k * bag.slot() + valid, (k + 1) * bag.slot(), 0);
            }
            mask.put(row);
          }
        },
        bags.size(),
        length);
  }

  private static INDArray measureMask(List<Cropped> bags, int columns) {
    float[] mask = new float[bags.size() * columns];
    for (int b = 0; b < bags.size(); b++) {
      Arrays.fill(mask, b * columns, b * columns + bags.get(b).measures()[0].length, 1);
    }
    return Heap.array(mask, bags.size(), columns);
  }
}

package org.biomil.networks.lpanet;

import java.util.Arrays;
import java.util.List;
import org.biomil.aggregation.internal.Heap;
import org.biomil.data.internal.crops.Cropped;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Cropped signals as a graph's inputs: the samples and, if the crops have any, their measures. */
final class Tensors implements AutoCloseable {
  final INDArray[] features;

  /** One per input; null if nothing is padded. */
  final INDArray @Nullable [] masks;

  /** The batch of {@code bags}; a packed crop counts as at least {@code least} samples long. */
  Tensors(List<Cropped> bags, int least) {
    int length = bags.stream().mapToInt(Cropped::length).max().orElseThrow();
    int crops = bags.stream().mapToInt(bag -> bag.crops().size()).max().orElseThrow();
    boolean measured = bags.get(0).measures().length > 0;
    features = new INDArray[measured ? 2 : 1];
    features[0] = stack(bags.stream().map(Cropped::samples).toList(), length);
    if (measured) {
      features[1] = stack(bags.stream().map(Cropped::measures).toList(), crops);
    }
    if (bags.stream().allMatch(bag -> isFull(bag, length))) {
      masks = null;
    } else if (measured) {
      masks = new INDArray[] {sampleMask(bags, length, least), cropMask(bags, crops)};
    } else {
      masks = new INDArray[] {sampleMask(bags, length, least)};
    }
  }

  @Override
  public void close() {
    Arrays.stream(features).forEach(INDArray::close);
    if (masks != null) {
      Arrays.stream(masks).forEach(INDArray::close);
    }
  }

  private static boolean isFull(Cropped bag, int length) {
    return bag.length() == length
        && bag.crops().stream().allMatch(crop -> crop.width() >= bag.slot());
  }

  private static INDArray stack(List<float[][]> bags, int length) {
    int rows = bags.get(0).length;
    float[] values = new float[Math.multiplyExact(bags.size() * rows, length)];
    for (int b = 0; b < bags.size(); b++) {
      for (int r = 0; r < rows; r++) {
        float[] row = bags.get(b)[r];
        System.arraycopy(row, 0, values, (b * rows + r) * length, row.length);
      }
    }
    return Heap.array(values, bags.size(), rows, length);
  }

  private static INDArray sampleMask(List<Cropped> bags, int length, int least) {
    float[] mask = new float[bags.size() * length];
    for (int b = 0; b < bags.size(); b++) {
      Cropped bag = bags.get(b);
      if (bag.slot() == 0) {
        Arrays.fill(mask, b * length, b * length + bag.length(), 1);
        continue;
      }
      for (int k = 0; k < bag.crops().size(); k++) {
        int start = b * length + k * bag.slot();
        Arrays.fill(mask, start, start + Math.max(least, bag.crops().get(k).width()), 1);
      }
    }
    return Heap.array(mask, bags.size(), length);
  }

  private static INDArray cropMask(List<Cropped> bags, int crops) {
    float[] mask = new float[bags.size() * crops];
    for (int b = 0; b < bags.size(); b++) {
      Arrays.fill(mask, b * crops, b * crops + bags.get(b).crops().size(), 1);
    }
    return Heap.array(mask, bags.size(), crops);
  }
}

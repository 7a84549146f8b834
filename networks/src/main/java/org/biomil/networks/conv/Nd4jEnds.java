package org.biomil.networks.conv;

import static org.biomil.networks.conv.Ops.placed;
import static org.biomil.networks.conv.Ops.reshaped;
import static org.biomil.networks.conv.Ops.slice;
import static org.biomil.networks.conv.Ops.zeros;
import static org.nd4j.linalg.indexing.NDArrayIndex.all;
import static org.nd4j.linalg.indexing.NDArrayIndex.interval;

import java.util.Arrays;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.ops.transforms.Transforms;

/** Converts between DL4J's [batch, features, time] and [pieces, time, channels] in ND4J ops. */
final class Nd4jEnds {
  /** Below any activation, and still finite when a maximum is subtracted from it. */
  private static final double LOWEST = -1e30;

  private final ConvTrunk trunk;
  private final Pieces pieces;
  private final Nd4jMasks masks;

  /** Seen as rows of {@code stride} samples, a signal has crop i in rows i to i + parts - 1. */
  private final int parts;

  Nd4jEnds(ConvTrunk trunk, Pieces pieces, Nd4jMasks masks) {
    this.trunk = trunk;
    this.pieces = pieces;
    this.masks = masks;
    this.parts = (pieces.width + pieces.stride - 1) / pieces.stride;
  }

  /** The pieces, zero past their lengths; perhaps a view of the input. */
  INDArray cut(INDArray input) {
    if (pieces.each == 1 && pieces.width == pieces.time) {
      return masked(input.permute(0, 2, 1));
    }
    long row = (long) pieces.stride * trunk.channels();
    INDArray rows =
        placed(input.permute(0, 2, 1), 0, rows() * pieces.stride)
            .reshape('c', pieces.batch, rows(), row);
    INDArray crops = zeros(input.dataType(), pieces.batch, pieces.each, parts * row);
    for (int p = 0; p < parts; p++) {
      crops.get(all(), all(), interval(p * row, (p + 1) * row)).assign(slice(rows, p, pieces.each));
    }
    INDArray all =
        crops.reshape('c', pieces.lengths.length, (long) parts * pieces.stride, trunk.channels());
    return masked(slice(all, 0, pieces.width));
  }

  /** The gradient of {@link #cut}. */
  INDArray join(INDArray g) {
    long row = (long) pieces.stride * trunk.channels();
    INDArray crops =
        placed(masked(g), 0, (long) parts * pieces.stride)
            .reshape('c', pieces.batch, pieces.each, parts * row);
    INDArray rows = zeros(g.dataType(), pieces.batch, rows(), row);
    for (int p = 0; p < parts; p++) {
      slice(rows, p, pieces.each).addi(crops.get(all(), all(), interval(p * row, (p + 1) * row)));
    }
    INDArray signals = rows.reshape('c', pieces.batch, rows() * pieces.stride, trunk.channels());
    return placed(signals, 0, pieces.time).permute(0, 2, 1);
  }

  /** The layer's output from the last unit's. */
  INDArray readOut(Nd4jUnit last) {
    INDArray features = last.y.permute(0, 2, 1);
    if (trunk.crops() == null) {
      return features;
    }
    if (!trunk.readout().flattens()) {
      features = zeros(last.y.dataType(), last.y.size(0), trunk.readout().bins(), last.y.size(2));
      for (int bin = 0; bin < features.size(1); bin++) {
        slice(features, bin, 1).assign(last.y.mul(binWeights(last, bin)).sum(true, 1));
      }
    }
    INDArray byCrop = reshaped(features, pieces.batch, pieces.each, trunk.features());
    return reshaped(byCrop.permute(0, 2, 1), pieces.outputShape());
  }

  /** The gradient of {@link #readOut}. */
  INDArray readOutBackward(Nd4jUnit last, INDArray epsilon) {
    if (trunk.crops() == null) {
      return epsilon.permute(0, 2, 1);
    }
    long[] shape = last.y.shape();
    INDArray byCrop =
        reshaped(epsilon, pieces.batch, trunk.features(), pieces.each).permute(0, 2, 1);
    if (trunk.readout().flattens()) {
      return reshaped(byCrop, shape[0], shape[2], shape[1]).permute(0, 2, 1);
    }
    INDArray bins = reshaped(byCrop, shape[0], trunk.readout().bins(), shape[2]);
    INDArray g = zeros(last.y.dataType(), shape);
    for (int bin = 0; bin < bins.size(1); bin++) {
      g.addi(binWeights(last, bin).muli(slice(bins, bin, 1).dup('c')));
    }
    return g;
  }

  /** Each value's weight in a bin: equal shares for a mean, or 1 at the maximum. */
  private INDArray binWeights(Nd4jUnit last, int bin) {
    int[][] bounds =
        Arrays.stream(last.outputLengths).mapToObj(trunk.readout()::bounds).toArray(int[][]::new);
    int[] from = Arrays.stream(bounds).mapToInt(b -> b[2 * bin]).toArray();
    int[] to = Arrays.stream(bounds).mapToInt(b -> b[2 * bin + 1]).toArray();
    INDArray inside = masks.of(to, last.y.size(1)).sub(masks.of(from, last.y.size(1)));
    if (trunk.readout().mean()) {
      INDArray size = Transforms.max(inside.sum(true, 1), 1);
      return zeros(last.y.dataType(), last.y.shape()).addi(inside.divi(size));
    }
    return Ops.firstMaximum(Ops.select(inside, last.y, LOWEST)).muli(inside);
  }

  private INDArray masked(INDArray crops) {
    return Nd4jMasks.full(pieces.lengths, pieces.width)
        ? crops
        : Ops.select(masks.of(pieces.lengths, pieces.width), crops, 0);
  }

  private long rows() {
    return pieces.each + parts - 1L;
  }
}

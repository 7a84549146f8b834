package org.biomil.networks.internal.kernels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A convolution, or its transpose, as a matrix product whose left factor is the signal itself.
 *
 * <p>One row of the product holds {@code block} consecutive output positions, so that even five
 * maps fill the vectors. The right factor then has a shifted copy of the weights for each position
 * of the block, and zeros elsewhere.
 */
final class Stencil implements ConvolutionScheme {
  private static final ThreadLocal<Buffers> PADDED = ThreadLocal.withInitial(Buffers::new);

  /** Output position {@code to} of a block reads input position {@code from} by a kernel tap. */
  record Link(int to, int from, int tap) {}

  /** Consecutive input positions, which are one product; only dilation makes several. */
  private record Run(int position, int rank, int length) {}

  private final int inputs;
  private final int outputs;
  private final int block;
  private final int advance;
  private final int[] positions;
  private final List<Run> runs = new ArrayList<>();
  private final int[] weightOf;
  private final float[] matrix;
  private final int rowStep;

  /** A stencil whose rows start {@code advance} input positions apart. */
  Stencil(int inputs, int outputs, int block, int advance, List<Link> links, WeightIndex index) {
    this.inputs = inputs;
    this.outputs = outputs;
    this.block = block;
    this.advance = advance;
    this.positions = positions(links);
    for (int from = 0, to = 1; from < positions.length; to++) {
      if (to == positions.length || positions[to] != positions[to - 1] + 1) {
        runs.add(new Run(positions[from] - positions[0], from, to - from));
        from = to;
      }
    }
    this.rowStep = Math.max(columns(), KernelChoice.fastest().panelStep());
    this.matrix = new float[Math.multiplyExact(positions.length * inputs, rowStep)];
    this.weightOf = new int[positions.length * inputs * columns()];
    Arrays.fill(weightOf, -1);
    for (Link link : links) {
      int row = Arrays.binarySearch(positions, link.from()) * inputs;
      for (int i = 0; i < inputs; i++) {
        for (int o = 0; o < outputs; o++) {
          weightOf[(row + i) * columns() + link.to() * outputs + o] = index.of(i, o, link.tap());
        }
      }
    }
  }

  /** The distinct input positions that a block reads, in order. */
  static int[] positions(List<Link> links) {
    return links.stream().mapToInt(Link::from).sorted().distinct().toArray();
  }

  @Override
  public int size() {
    return weightOf.length;
  }

  @Override
  public int room(int length) {
    return rows(length) * columns();
  }

  @Override
  public void load(float[] weights) {
    int columns = columns();
    for (int row = 0; row * columns < weightOf.length; row++) {
      for (int j = 0; j < columns; j++) {
        int weight = weightOf[row * columns + j];
        matrix[row * rowStep + j] = weight < 0 ? 0 : weights[weight];
      }
    }
  }

  @Override
  public void apply(Kernels kernels, float[] in, Support support, float[] out, int length) {
    int first =
        Math.max(0, Math.floorDiv(support.from() - positions[positions.length - 1], advance));
    int end = Math.min(rows(length), Math.floorDiv(support.to() - 1 - positions[0], advance) + 1);
    if (first >= end) {
      Arrays.fill(out, 0, room(length), 0);
      return;
    }
    Arrays.fill(out, 0, first * columns(), 0);
    Arrays.fill(out, end * columns(), room(length), 0);
    Matrix windows = windows(in, support, first, end);
    Matrix result = Matrix.of(out, columns()).from(first, 0);
    for (Run run : runs) {
      Matrix left = windows.from(0, run.position() * inputs);
      Matrix right = Matrix.of(matrix, rowStep).from(run.rank() * inputs, 0);
      kernels.multiply(
          end - first, columns(), run.length() * inputs, left, right, result, run.rank() > 0);
    }
  }

  @Override
  public void addGradient(
      Kernels kernels, float[] in, int inLength, float[] delta, Support support, float[] sums) {
    int first = support.from() / block;
    int end = rows(support.to());
    Arrays.fill(delta, support.to() * outputs, end * columns(), 0);
    Matrix windows = windows(in, new Support(0, inLength), first, end);
    Matrix right = Matrix.of(delta, columns()).from(first, 0);
    for (Run run : runs) {
      Matrix left = windows.from(0, run.position() * inputs).transposed();
      Matrix result = Matrix.of(sums, columns()).from(run.rank() * inputs, 0);
      kernels.multiply(run.length() * inputs, columns(), end - first, left, right, result, true);
    }
  }

  @Override
  public void collect(float[] sums, float[] gradient) {
    for (int i = 0; i < weightOf.length; i++) {
      if (weightOf[i] >= 0) {
        gradient[weightOf[i]] += sums[i];
      }
    }
  }

  /** The windows of rows {@code first} to {@code end}, over a copy with zeros around it. */
  private Matrix windows(float[] in, Support support, int first, int end) {
    int start = first * advance + positions[0];
    int length = (end - 1) * advance + positions[positions.length - 1] + 1 - start;
    float[] padded = PADDED.get().get(0, Math.multiplyExact(length, inputs));
    support.copy(in, inputs, start, length, padded);
    return new Matrix(padded, 0, advance * inputs, 1);
  }

  private int rows(int length) {
    return (length + block - 1) / block;
  }

  private int columns() {
    return block * outputs;
  }
}

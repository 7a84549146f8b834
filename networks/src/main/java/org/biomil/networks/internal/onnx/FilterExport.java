package org.biomil.networks.internal.onnx;

import java.util.Arrays;
import org.biomil.data.internal.dsp.ZeroPhaseFilter;

/**
 * {@link ZeroPhaseFilter} in ONNX. The recursion is linear, so one matrix takes a block of samples
 * and the state before it to the filtered block and the state after it.
 */
final class FilterExport {
  private static final int BLOCK = 64;

  private FilterExport() {}

  /** Filters doubles, {@code [batch, channels, time]}. */
  static Wire apply(Wire x, ZeroPhaseFilter filter) {
    double[][] sections = filter.coefficients();
    if (sections.length == 0) {
      return x;
    }
    Wire last = x.size(2).minus(1);
    Wire pad = last.atMost(filter.settlingSamples());
    Wire places = x.size(2).plus(pad.times(2)).range().minus(pad).apply("Abs");
    Wire mirrored = x.gather(2, last.minus(last.minus(places).apply("Abs")));
    Wire both = reverse(run(reverse(run(mirrored, sections)), sections));
    return both.slice(2, pad, pad.plus(x.size(2)));
  }

  private static Wire reverse(Wire x) {
    return x.gather(2, x.size(2).minus(1).minus(x.size(2).range()));
  }

  /** One pass, as if the first value had lasted for ever. */
  private static Wire run(Wire x, double[][] sections) {
    int size = BLOCK + 2 * sections.length;
    Wire matrix = x.constant(blockMatrix(sections, size), size, size);
    Wire first = x.slice(2, 0, 1);
    Wire rows = x.size(0).times(x.size(1));
    Wire blocks = x.size(2).plus(BLOCK - 1).over(BLOCK);
    Wire padded = x.minus(first).padEnd(2, blocks.times(BLOCK).minus(x.size(2)));
    Wire results =
        x.graph()
            .scan(
                x.like(0).expand(rows, size),
                padded.reshape(rows, blocks, BLOCK).transpose(1, 0, 2),
                (state, block) ->
                    block.concat(1, state.slice(1, BLOCK, size)).apply("MatMul", matrix));
    Wire y = results.slice(2, 0, BLOCK).transpose(1, 0, 2).reshape(x.size(0), x.size(1), -1);
    double gain =
        Arrays.stream(sections)
            .mapToDouble(s -> (s[0] + s[1] + s[2]) / (1 + s[3] + s[4]))
            .reduce(1, (a, b) -> a * b);
    return y.slice(2, 0, x.size(2)).plus(first.times(gain));
  }

  /** Row i is what the sections, in transposed direct form II, make of unit vector i. */
  private static double[] blockMatrix(double[][] sections, int size) {
    double[] matrix = new double[size * size];
    for (int i = 0; i < size; i++) {
      double[] v = new double[size];
      v[i] = 1;
      for (int s = 0; s < sections.length; s++) {
        double[] c = sections[s];
        int z = BLOCK + 2 * s;
        for (int t = 0; t < BLOCK; t++) {
          double y = c[0] * v[t] + v[z];
          v[z] = c[1] * v[t] - c[3] * y + v[z + 1];
          v[z + 1] = c[2] * v[t] - c[4] * y;
          v[t] = y;
        }
      }
      System.arraycopy(v, 0, matrix, i * size, size);
    }
    return matrix;
  }
}

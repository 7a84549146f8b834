package org.biomil.networks.internal.lanes;

import java.util.Arrays;
import org.biomil.networks.internal.kernels.Buffers;
import org.biomil.networks.internal.kernels.LaneGradients;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.biomil.networks.internal.kernels.Matrix;

/** The biases after a convolution or a dense layer, and its ReLU if it has one. */
final class LaneBias {
  private final int at;
  private final LaneKernels kernels;
  private final LaneKernels.Finish finish;

  /** For so many maps, whose biases start at index {@code at} of the parameters. */
  LaneBias(int maps, int at, boolean relu, LaneKernels kernels) {
    this.at = at;
    this.kernels = kernels;
    float[] ones = new float[maps];
    Arrays.fill(ones, 1);
    float floor = relu ? 0 : Float.NEGATIVE_INFINITY;
    finish = new LaneKernels.Finish(maps, ones, new float[maps], floor, 1, false);
  }

  void load(float[] parameters) {
    System.arraycopy(parameters, at, finish.shift(), 0, finish.maps());
  }

  void forward(int positions, Matrix z, Matrix y) {
    kernels.finish(finish, positions, z, y);
  }

  /** From g, the gradient of y, to that of z, which is also added to a slot of {@code sums}. */
  void backward(int positions, Matrix y, Matrix g, Matrix dz, Buffers sums, int slot) {
    kernels.gate(finish, positions, y, g, dz, sums.get(slot, finish.maps() * kernels.lanes()));
  }

  void collect(Buffers buffers, int slot, float[] gradient) {
    float[] sums = buffers.get(slot, finish.maps() * kernels.lanes());
    for (int m = 0; m < finish.maps(); m++) {
      gradient[at + m] = LaneGradients.total(sums, m * kernels.lanes(), kernels.lanes());
    }
  }
}

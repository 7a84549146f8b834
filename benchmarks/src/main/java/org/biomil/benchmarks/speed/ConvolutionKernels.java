package org.biomil.benchmarks.speed;

import java.util.Random;
import org.biomil.networks.internal.kernels.Convolution;
import org.biomil.networks.internal.kernels.KernelChoice;
import org.biomil.networks.internal.kernels.Kernels;
import org.biomil.networks.internal.kernels.Support;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A convolution of one signal and its two gradients. JMH needs this class public and open. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the layer and then calls prepare.
public class ConvolutionKernels {
  /** The first unit of LPANet, a middling one, and the widest of BioeNet. */
  public enum Layer {
    NARROW(1, 6, 21, 1200),
    MIDDLING(16, 32, 5, 256),
    WIDE(256, 256, 3, 256);

    private final int inputs;
    private final int maps;
    private final int width;
    private final int length;

    Layer(int inputs, int maps, int width, int length) {
      this.inputs = inputs;
      this.maps = maps;
      this.width = width;
      this.length = length;
    }

    double operations() {
      return 2.0 * inputs * maps * width * length;
    }
  }

  @Param Layer layer;

  private final Kernels kernels = KernelChoice.fastest();
  private final Random random = new Random(1);
  private Convolution convolution;
  private Support everywhere;
  private float[] x;
  private float[] z;
  private float[] sums;

  /** Makes random weights and signals. */
  @Setup
  public void prepare() {
    convolution =
        new Convolution(
            new Convolution.Shape(layer.inputs, layer.maps, layer.width, 1, 1, layer.width / 2), 0);
    float[] weights = noise(layer.inputs * layer.maps * layer.width);
    convolution.load(weights);
    convolution.loadTransposed(weights);
    everywhere = new Support(0, layer.length);
    x = noise(convolution.inputRoom(layer.length));
    z = noise(convolution.outputRoom(layer.length));
    sums = new float[convolution.sumsLength()];
  }

  /** The output. */
  @Benchmark
  public void forward() {
    convolution.apply(kernels, x, layer.length, z, layer.length);
  }

  /** The gradient of the input. */
  @Benchmark
  public void inputGradient() {
    convolution.inputGradient(kernels, z, everywhere, x, layer.length);
  }

  /** The gradient of the weights. */
  @Benchmark
  public void weightGradient() {
    convolution.addWeightGradient(kernels, x, layer.length, z, everywhere, sums);
  }

  private float[] noise(int n) {
    float[] values = new float[n + Kernels.SLACK];
    for (int i = 0; i < n; i++) {
      values[i] = random.nextFloat() - 0.5f;
    }
    return values;
  }
}

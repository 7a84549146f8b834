package org.biomil.networks.rocket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.networks.internal.kernels.Matrix;
import org.biomil.networks.rocket.FrameLogistic.Example;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RocketPartsTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theGradientIsThatOfFiniteDifferences(boolean exclusive) {
    Random random = new Random(1);
    FrameLogistic form = new FrameLogistic(3, 2, exclusive);
    double[][] labels = {{0, 0}, {1, 0}, {0, 1}};
    List<Example> examples =
        IntStream.range(0, 6)
            .mapToObj(
                b ->
                    new Example(
                        SignalMath.floats(random.doubles(3 * (b + 1L), -1, 1).toArray()),
                        labels[b % 3],
                        1 + b))
            .toList();
    double[] x = random.doubles(form.size(), -1, 1).toArray();
    double[] gradient = new double[x.length];
    form.objective(examples, 0.5, x, gradient);
    for (int i = 0; i < x.length; i++) {
      double[] moved = x.clone();
      moved[i] += 0.01;
      double above = form.objective(examples, 0.5, moved, new double[x.length]);
      moved[i] -= 0.02;
      double below = form.objective(examples, 0.5, moved, new double[x.length]);
      assertThat(gradient[i]).isCloseTo((above - below) / 0.02, within(1e-4));
    }
  }

  @Test
  void aBandGivesTheSquaredAmplitudeOfItsOwnToneAlone() {
    GaborBand band = GaborBand.of(0).get(2);
    float[] tone =
        SignalMath.floats(
            IntStream.range(0, 900)
                .mapToDouble(i -> 50 + 3 * Math.sin(2 * Math.PI * i / band.period()))
                .toArray());
    List<PyramidLevel> pyramid = PyramidLevel.pyramid(tone, 2);
    assertThat(band.energies(pyramid.get(0), 3)[1]).isCloseTo(9, within(0.1));
    assertThat(GaborBand.of(1).get(2).energies(pyramid.get(1), 3)[1]).isLessThan(0.01);
  }

  @Test
  void kernelsPassTheShareThatTheirQuantileLeavesAtAnyGain() {
    Random random = new Random(1);
    double[] noise = random.doubles(4000).toArray();
    List<List<PyramidLevel>> seen = List.of(PyramidLevel.pyramid(SignalMath.floats(noise), 1));
    KernelGroup drawn = KernelGroup.random(0, new int[] {0}, 3, random);
    KernelGroup group = drawn.withBiases(List.of(drawn.outputs(seen, 4000)));
    float[] louder = SignalMath.floats(random.doubles(4000, 0, 1000).toArray());
    float[] shares = new float[125 * 3];
    group.shares(List.of(PyramidLevel.pyramid(louder, 1)), 125, Matrix.of(shares, 3));
    double[] quantiles = {0.618, 0.236, 0.854};
    for (int k = 0; k < 3; k++) {
      int kernel = k;
      assertThat(IntStream.range(0, 125).mapToDouble(t -> shares[3 * t + kernel]).sum() / 125)
          .isCloseTo(1 - quantiles[k], within(0.03));
    }
  }
}

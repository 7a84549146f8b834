package org.biomil.networks.conv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.api.MaskState;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** A trunk with parameters, input and mask, run on its own. Doubles take the ND4J path. */
record TrunkCase(ConvTrunk trunk, INDArray parameters, INDArray input, INDArray mask) {
  record Result(
      INDArray output,
      INDArray mask,
      INDArray gradient,
      INDArray inputGradient,
      INDArray parameters) {}

  /** A trial of random shape, with NaN under the mask. */
  static TrunkCase random(long seed, int maxMaps) {
    Random random = new Random(seed * 7919);
    List<ConvUnit> units = randomUnits(random, maxMaps);
    int channels = 1 + random.nextInt(3);
    ConvTrunk.Builder builder = ConvTrunk.builder(channels, units);
    ConvTrunk plain = builder.build();
    int width = plain.receptiveField() + plain.totalStride() * (1 + random.nextInt(4));
    Readout pooled =
        List.of(Readout.max(), Readout.average(), Readout.pyramid(1, 3)).get(random.nextInt(3));
    Readout readout = random.nextBoolean() ? pooled : Readout.flatten();
    int mode = (int) (seed % 4);
    switch (mode) {
      case 1 -> builder.crops(Crops.sliding(width, width / 4 + 1 + random.nextInt(width)), readout);
      case 2 -> builder.crops(Crops.packed(width), readout);
      case 3 -> builder.crops(Crops.whole(), pooled);
      default -> {}
    }
    int batch = 1 + random.nextInt(4);
    int time = width * (1 + random.nextInt(3));
    int span = mode == 2 ? width : time;
    float[] mask = new float[batch * time];
    for (int from = 0; from < mask.length; from += span) {
      Arrays.fill(mask, from, from + (from == 0 ? span : random.nextInt(span + 1)), 1);
    }
    float[] input = new float[batch * channels * time];
    for (int i = 0; i < input.length; i++) {
      boolean valid = mask[i / (channels * time) * time + i % time] == 1;
      input[i] = valid ? (float) random.nextGaussian() : Float.NaN;
    }
    ConvTrunk trunk = builder.build();
    return new TrunkCase(
        trunk,
        parameters(trunk, random),
        Nd4j.createFromArray(input).reshape(batch, channels, time),
        Nd4j.createFromArray(mask).reshape(batch, time));
  }

  private static List<ConvUnit> randomUnits(Random random, int maxMaps) {
    List<ConvUnit> units = new ArrayList<>();
    for (int u = random.nextInt(3), spannable = 0; u >= 0; u--) {
      ConvUnit unit = ConvUnit.of(1 + random.nextInt(maxMaps), 1 + random.nextInt(6));
      unit = random.nextInt(3) == 0 ? unit.withStride(2 + random.nextInt(2)) : unit;
      unit = random.nextInt(4) == 0 ? unit.withDilation(2 + random.nextInt(2)) : unit;
      unit = random.nextBoolean() ? unit.withBatchNorm() : unit;
      unit = random.nextInt(4) == 0 ? unit.linear() : unit;
      int pool = 1 + random.nextInt(3);
      unit = random.nextBoolean() ? unit.withMaxPool(pool) : unit.withAveragePool(pool);
      spannable++;
      if (random.nextInt(4) == 0) {
        unit = unit.withPadding(random.nextInt(unit.reach() + 1), random.nextInt(unit.reach() + 1));
        spannable = 0;
      } else if (random.nextInt(3) == 0) {
        unit = unit.withSkip(spannable);
        spannable = 0;
      }
      units.add(unit);
    }
    return units;
  }

  static INDArray parameters(ConvTrunk trunk, Random random) {
    ParameterLayout layout = new ParameterLayout(trunk);
    float[] values = new float[layout.length()];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          i >= layout.variance(0)
              ? 0.5f + random.nextFloat()
              : 0.4f * (float) random.nextGaussian();
    }
    return Nd4j.createFromArray(values);
  }

  static INDArray noise(long seed, long... shape) {
    return Nd4j.createFromArray(
            new Random(seed)
                .doubles(Arrays.stream(shape).reduce(1, (a, b) -> a * b), -1, 1)
                .toArray())
        .reshape(shape)
        .castTo(DataType.FLOAT);
  }

  /** A fixed gradient for the output, zero in its first half along time. */
  static INDArray epsilon(INDArray output) {
    INDArray epsilon = noise(5, output.shape());
    long last = output.size(-1);
    for (long i = 0; output.rank() == 3 && i < epsilon.length(); i++) {
      if (i % last < last / 2) {
        epsilon.data().put(i, 0f);
      }
    }
    return epsilon.castTo(output.dataType());
  }

  INDArray output(DataType type, boolean training) {
    Layer layer = layer(type);
    layer.feedForwardMaskArray(mask, MaskState.Active, (int) input.size(0));
    return layer.activate(input.castTo(type), training, LayerWorkspaceMgr.noWorkspaces());
  }

  Result run(DataType type, boolean training) {
    Layer layer = layer(type);
    INDArray gradient = Nd4j.valueArrayOf(new long[] {parameters.length()}, 7.0, type);
    layer.setBackpropGradientsViewArray(gradient);
    INDArray outputMask =
        layer.feedForwardMaskArray(mask, MaskState.Active, (int) input.size(0)).getFirst();
    INDArray output =
        layer.activate(input.castTo(type), training, LayerWorkspaceMgr.noWorkspaces());
    INDArray dx =
        layer.backpropGradient(epsilon(output), LayerWorkspaceMgr.noWorkspaces()).getSecond();
    return new Result(output, outputMask, gradient, dx, layer.params());
  }

  private Layer layer(DataType type) {
    NeuralNetConfiguration conf = new NeuralNetConfiguration();
    conf.setLayer(trunk);
    return trunk.instantiate(conf, List.of(), 0, parameters.castTo(type).dup(), false, type);
  }
}

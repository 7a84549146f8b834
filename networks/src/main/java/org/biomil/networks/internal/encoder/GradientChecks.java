package org.biomil.networks.internal.encoder;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.biomil.data.BadInputException;
import org.biomil.networks.conv.Readout;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.misc.FrozenLayerWithBackprop;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Compares the gradients of a user's layers and loss with central differences. */
public final class GradientChecks {
  private static final int DIRECTIONS = 4;
  private static final int INSTANCES = 3;

  private GradientChecks() {}

  /** Checks each layer alone, in doubles, and returns a line with its shapes. */
  public static String encoder(OwnEncoder encoder, InstanceLayout layout) {
    List<Stage> stages = ((StackLayer) encoder.build(layout, Readout.flatten()).layer()).stages();
    StringBuilder summary = new StringBuilder();
    for (int s = 0; s < stages.size(); s++) {
      Stage stage = stages.get(s);
      String title = Stage.title(s, stage.layer());
      stage(title, stage);
      summary.append(
          "%s: %s -> %s, %d parameters\n"
              .formatted(
                  title,
                  Stage.describe(stage.input()),
                  Stage.describe(stage.output()),
                  stage.parameters()));
    }
    return summary.toString();
  }

  private static void stage(String title, Stage stage) {
    Layer layer = stage.layer();
    if (!(layer instanceof FrozenLayerWithBackprop) && !LayerTree.unfrozen(layer).equals(layer)) {
      return;
    }
    Nd4j.getRandom().setSeed(1);
    long count = stage.parameters();
    INDArray parameters = count == 0 ? null : Nd4j.create(DataType.DOUBLE, count);
    StageRunner runner = new StageRunner(stage, parameters, true, DataType.DOUBLE);
    INDArray x = StagePlanner.noise(DataType.DOUBLE, Stage.batch(INSTANCES, stage.input()));
    INDArray weights =
        Nd4j.randn(DataType.DOUBLE, Stage.batch(INSTANCES, stage.output())).addi(0.5);

    DoubleSupplier value = () -> repeatable(runner, x).mul(weights).sumNumber().doubleValue();
    if (parameters != null) {
      runner.writeGradientsTo(Nd4j.create(DataType.DOUBLE, count));
    }
    repeatable(runner, x);
    INDArray back = runner.backward(weights.dup(), LayerWorkspaceMgr.noWorkspaces());
    if (back != null) {
      compare(title + ": the gradient of its input", x, back.dup('c'), value, 1e-6);
    }
    if (parameters != null && !(layer instanceof FrozenLayerWithBackprop)) {
      StageRunner.views(stage, parameters, false)
          .forEach(
              (name, values) -> {
                INDArray gradient = runner.gradients().get(name);
                if (gradient != null && !runner.isStatistic(name)) {
                  compare(title + ": the gradient of " + name, values, gradient, value, 1e-6);
                }
              });
    }
  }

  /** A training pass in which the same units drop out every time. */
  private static INDArray repeatable(StageRunner runner, INDArray x) {
    Nd4j.getRandom().setSeed(2);
    runner.clear();
    return runner.forward(x.dup(), true, LayerWorkspaceMgr.noWorkspaces());
  }

  /** Checks {@code loss} in floats, as it trains, on {@code labels} of {@code [bags, outputs]}. */
  public static void loss(OwnLoss loss, INDArray labels, IActivation activation) {
    INDArray z = StagePlanner.noise(DataType.FLOAT, labels.shape());
    DoubleSupplier value = () -> loss.computeScore(labels, z, activation, null, false);
    INDArray gradient = loss.computeGradient(labels, z, activation, null);
    compare("the gradient of the loss " + loss.name(), z, gradient, value, 2e-3);
  }

  /** Along random directions. One of them may disagree, as it may cross a kink. */
  private static void compare(
      String what, INDArray x, INDArray gradient, DoubleSupplier value, double step) {
    Random random = new Random(0);
    double tolerance = 0.01 * gradient.norm2Number().doubleValue() + step;
    for (int d = 0, wrong = 0; d < DIRECTIONS; d++) {
      double[] draws = random.doubles(x.length(), -1, 1).toArray();
      INDArray direction = Nd4j.create(draws, x.shape(), DataType.DOUBLE).castTo(x.dataType());
      double claimed = gradient.mul(direction).sumNumber().doubleValue();
      x.addi(direction.mul(step));
      double above = value.getAsDouble();
      x.subi(direction.mul(2 * step));
      double found = (above - value.getAsDouble()) / (2 * step);
      x.addi(direction.mul(step));
      if (!(Math.abs(found - claimed) <= tolerance) && ++wrong > 1) {
        throw new BadInputException(
            String.format(
                Locale.ROOT,
                "%s is wrong: it gives a slope of %.4g where finite differences give %.4g",
                what,
                claimed,
                found));
      }
    }
  }
}

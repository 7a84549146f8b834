package org.biomil.training;

import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.networks.internal.encoder.GradientChecks;
import org.biomil.networks.internal.encoder.InstanceLayout;
import org.biomil.networks.internal.encoder.OwnEncoder;
import org.biomil.networks.internal.encoder.OwnLoss;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.lossfunctions.ILossFunction;

/**
 * Tests for an encoder or a loss of your own, to run before training or in a unit test. Each throws
 * a {@link BadInputException} that says what is wrong. SameDiff differentiates some operations
 * wrongly without complaint, so check whatever you have written.
 */
public final class Checks {
  private static final int BAGS = 8;

  private Checks() {}

  /**
   * Checks that each layer takes the shape that reaches it, gives the same values once saved and
   * loaded, and has the gradients that finite differences give.
   *
   * @param channels those of an instance, or the features of a vector
   * @param samples the length of an instance; 1 for the feature vectors of {@code mil}
   * @param layers as for {@link Trainer#encoder}
   * @return a line for each layer, with its shapes and its number of parameters
   */
  public static String encoder(int channels, int samples, Layer... layers) {
    return GradientChecks.encoder(
        new OwnEncoder(List.of(layers)),
        samples == 1
            ? InstanceLayout.vectors(channels)
            : new InstanceLayout(InstanceLayout.Kind.PACKED, channels, samples, samples));
  }

  /**
   * Checks that a loss gives a score for each bag, and the gradient that finite differences give.
   *
   * @param loss as for {@link Trainer#loss}
   * @param columns the number of classes, or 1 for the grades of {@code bioenet}
   * @param activation softmax for exclusive classes, sigmoid for multi-label data, identity for
   *     grades
   */
  public static void loss(ILossFunction loss, int columns, Activation activation) {
    if (columns < 1) {
      throw new BadInputException("expected 1 or more columns, found " + columns);
    }
    float[] labels = new float[BAGS * columns];
    for (int bag = 0; bag < BAGS; bag++) {
      labels[bag * columns + bag % columns] = columns == 1 ? bag % 2 : 1;
    }
    INDArray array = Nd4j.create(labels, new long[] {BAGS, columns}, 'c');
    GradientChecks.loss(new OwnLoss(loss), array, activation.getActivationFunction());
  }
}

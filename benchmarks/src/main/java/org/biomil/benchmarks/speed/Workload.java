package org.biomil.benchmarks.speed;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.data.Dataset;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.ConvUnit;
import org.biomil.networks.conv.Crops;
import org.biomil.networks.internal.Optimizer;
import org.biomil.networks.internal.Trainable;
import org.biomil.training.internal.Fitting;
import org.biomil.training.internal.Listeners;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.Run;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.MultiDataSet;

/** Turns a model's name into a {@link Case}: the graph and a batch that its training would use. */
final class Workload {
  /** Enough steps that biases and running statistics take part in the check of agreement. */
  private static final int FIRST_STEPS = 3;

  private static final int FIRST_BATCH = 4;

  private Workload() {}

  static Case prepare(Recipe recipe, Dataset data, Path folder) {
    Recipe single =
        recipe.setAll(Map.of("ensemble", "1", "threshold", "0.5", "calibrate", "false"));
    Fitting.fit(single, data, Listeners.none(), run -> capture(run, folder)).close();
    return new Case(folder);
  }

  private static Optimizer capture(Run run, Path folder) {
    return (network, schedule) -> {
      int[] training = run.splits().get(0).training();
      int[] bags =
          IntStream.range(0, schedule.batchSize())
              .map(i -> training[(int) (i * 7919L % training.length)])
              .toArray();
      ComputationGraph graph = network.graphs().get(0);
      try (Trainable.Batches batches = network.batches(run.bags())) {
        for (int step = 0; step < FIRST_STEPS; step++) {
          graph.fit(batches.training(IntStream.of(bags).limit(FIRST_BATCH).toArray(), step));
        }
        Case.write(folder, graph, batches.training(bags, 1));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  /**
   * The floating-point operations in the convolutions, by their definition. A training step counts
   * both gradients of every crop, though biomil skips those that are zero.
   */
  static double operations(Case subject, boolean training) throws IOException {
    ConvTrunk trunk = (ConvTrunk) subject.graph().getLayer("trunk").getConfig();
    MultiDataSet batch = subject.batch();
    INDArray input = batch.getFeatures(0);
    INDArray mask = batch.getFeaturesMaskArray(0);
    Crops crops = trunk.crops();
    int time = (int) input.size(2);
    double samples =
        mask == null ? (double) (input.size(0) * time) : mask.sumNumber().doubleValue();
    if (crops != null && crops.kind() == Crops.Kind.SLIDING) {
      samples = (double) input.size(0) * crops.count(time) * crops.width();
    }
    double operations = 0;
    int inputs = trunk.channels();
    int passes = training ? 2 : 1;
    for (ConvUnit unit : trunk.units()) {
      samples /= unit.stride();
      operations += 2 * samples * inputs * unit.maps() * unit.width() * passes;
      samples /= unit.pool();
      inputs = unit.maps();
      passes = training ? 3 : 1;
    }
    return operations;
  }
}

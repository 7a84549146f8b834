package org.biomil.training.internal.descent;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.Split;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Trainable;
import org.biomil.training.internal.Run;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.MultiDataSet;
import org.nd4j.linalg.factory.Nd4j;

/** Trains one ensemble member. Each epoch's randomness comes from the seed and its number alone. */
final class Descent {
  /** No weight of a network that is learning comes near this. */
  private static final double RUNAWAY_WEIGHT = 1e4;

  private final Run run;
  private final Trainable network;
  private final Trainable.Batches batches;
  private final Schedule schedule;
  private final int member;
  private final ComputationGraph graph;
  private final Split split;
  private final Epochs epochs;

  Descent(Run run, Trainable network, Trainable.Batches batches, Schedule schedule, int member) {
    this.run = run;
    this.network = network;
    this.batches = batches;
    this.schedule = schedule;
    this.member = member;
    graph = network.graphs().get(member);
    split = run.splits().get(member);
    epochs = new Epochs(schedule, run.bags(), split.training());
  }

  void run(Checkpoint checkpoint) {
    float[] initial = parameters();
    DescentState start =
        checkpoint
            .state(member, initial.length)
            .orElse(new DescentState(List.of(), initial, new float[2 * initial.length], initial));
    List<Map<String, Double>> curve = new ArrayList<>();
    start.curve().forEach(figures -> report(curve, figures));
    setParameters(start.parameters());
    Step adam = new Step(graph, schedule.weightDecay(), start.moments());
    Selection selection = new Selection(schedule);
    float[] kept = start.kept();
    while (!selection.isOver(curve)) {
      Map<String, Double> figures = epoch(curve.size(), adam);
      float[] latest = parameters();
      requireBounded(latest, curve.size());
      if (split.heldOut().length > 0) {
        figures.put(Selection.VALIDATION_LOSS, validationLoss());
      }
      report(curve, figures);
      kept = selection.keep(curve, kept, latest);
      checkpoint.save(member, new DescentState(List.copyOf(curve), latest, adam.moments(), kept));
    }
    setParameters(kept);
    graph.getConfiguration().setIterationCount(curve.size() * epochs.steps());
  }

  private void report(List<Map<String, Double>> curve, Map<String, Double> figures) {
    curve.add(figures);
    String stage = run.splits().size() == 1 ? "training" : "member " + (member + 1);
    run.progress().step(stage, curve.size(), schedule.epochs(), figures);
  }

  private Map<String, Double> epoch(int epoch, Step adam) {
    long seed = run.description().provenance().seed();
    Random random =
        new Random(
            new SplittableRandom(seed + ((long) member << 52) + ((long) epoch << 32)).nextLong());
    Map<String, Double> means = new LinkedHashMap<>();
    int step = epoch * epochs.steps();
    for (int[] bags : epochs.batches(random)) {
      MultiDataSet batch = batches.training(bags, random.nextLong());
      double loss = adam.take(batch, step, epochs.learningRate(step));
      release(batch);
      if (!Double.isFinite(loss)) {
        throw diverged(epoch, "the loss is " + loss);
      }

      means.merge("loss", loss / epochs.steps(), Double::sum);
      network
          .lossTerms(member)
          .forEach((name, term) -> means.merge(name, term / epochs.steps(), Double::sum));
      step++;
    }
    return means;
  }

  private double validationLoss() {
    double sum = 0;
    for (int[] bags : Epochs.divide(split.heldOut(), schedule.batchSize())) {
      MultiDataSet batch = batches.validation(bags);
      sum += graph.score(batch, false) * bags.length;
      release(batch);
    }
    return sum / split.heldOut().length;
  }

  /** Frees a batch's inputs now: the heap is too quiet for the collector to do it in time. */
  private void release(MultiDataSet batch) {
    graph.clearLayerMaskArrays();
    graph.clearLayersStates();
    for (INDArray[] arrays :
        new INDArray[][] {batch.getFeatures(), batch.getFeaturesMaskArrays()}) {
      for (int i = 0; arrays != null && i < arrays.length; i++) {
        if (arrays[i] != null && arrays[i].closeable()) {
          arrays[i].close();
        }
      }
    }
  }

  private void requireBounded(float[] parameters, int epoch) {
    for (float parameter : parameters) {
      if (!Float.isFinite(parameter)) {
        throw diverged(epoch, "a weight is " + parameter);
      }
    }
    if (schedule.learningRate() > 1 && graph.params().amaxNumber().doubleValue() > RUNAWAY_WEIGHT) {
      throw diverged(epoch, "the weights grow without bound");
    }
  }

  private BadInputException diverged(int epoch, String symptom) {
    return new BadInputException(
        "training diverged in epoch "
            + (epoch + 1)
            + ": "
            + symptom
            + "; try a learning-rate below "
            + schedule.learningRate()
            + ", and look for extreme values in the data");
  }

  private float[] parameters() {
    return graph.params().toFloatVector();
  }

  private void setParameters(float[] values) {
    try (INDArray array = Nd4j.create(values, graph.params().shape(), 'c')) {
      graph.params().assign(array);
    }
  }
}

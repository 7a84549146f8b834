package org.biomil.training.internal.descent;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import org.biomil.data.Bag;
import org.biomil.data.internal.splits.Split;
import org.biomil.networks.internal.GraphPasses;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Trainable;
import org.biomil.networks.internal.transfer.FrozenEncoder;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.optimize.api.TrainingListener;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.dataset.api.MultiDataSet;

/**
 * Takes steps in this process. Each epoch's randomness comes from the seed and its number alone.
 */
public final class LocalLearner implements Learner {
  /**
   * What the members of an ensemble share: their bags, also as batches, and how to go over them.
   */
  public record Course(
      List<Bag> bags,
      Trainable.Batches batches,
      List<Split> splits,
      Schedule schedule,
      long seed,
      boolean frozenEncoder,
      List<TrainingListener> listeners) {}

  private final Trainable network;
  private final int member;
  private final Course course;
  private final @Nullable FrozenEncoder frozen;
  private final ComputationGraph graph;
  private final BatchPlan epochs;
  private final Trainable.@Nullable DirectPasses direct;
  private @Nullable Step adam;

  /** A learner of graph {@code member} of {@code network}, on that member's split. */
  public LocalLearner(Trainable network, int member, Course course) {
    this.network = network;
    this.member = member;
    this.course = course;
    frozen = course.frozenEncoder() ? new FrozenEncoder(network.graphs().get(member)) : null;
    graph = frozen == null ? network.graphs().get(member) : frozen.graph();
    if (!course.listeners().isEmpty()) {
      graph.setListeners(course.listeners());
    }
    direct =
        frozen == null
            ? course.batches().direct(graph, course.schedule().batchSize()).orElse(null)
            : null;
    epochs =
        new BatchPlan(course.schedule(), course.bags(), course.splits().get(member).training());
  }

  @Override
  public void start(float[] moments) {
    adam =
        new Step(
            graph,
            course.schedule().weightDecay(),
            moments,
            frozen == null ? () -> {} : frozen::restore);
  }

  @Override
  public Map<String, Double> epoch(int epoch) {
    return part(epoch, 0, 1);
  }

  /** Trains one of an epoch's even {@code parts}, and returns its share of the mean losses. */
  public Map<String, Double> part(int epoch, int part, int parts) {
    Random random =
        new Random(
            new SplittableRandom(course.seed() + ((long) member << 52) + ((long) epoch << 32))
                .nextLong());
    List<int[]> batches = epochs.batches(random);
    long[] seeds = random.longs(steps()).toArray();
    graph.getConfiguration().setEpochCount(epoch);
    Map<String, Double> means = new LinkedHashMap<>();
    for (int b = firstStep(part, parts); b < firstStep(part + 1, parts); b++) {
      int step = epoch * steps() + b;
      double loss = step(batches.get(b), seeds[b], step);
      if (!Double.isFinite(loss)) {
        throw Descent.diverged(course.schedule(), epoch, "the loss is " + loss);
      }
      means.merge(LOSS, loss / steps(), Double::sum);
      network
          .lossTerms(member)
          .forEach((name, term) -> means.merge(name, term / steps(), Double::sum));
    }
    return means;
  }

  @Override
  public double validationLoss() {
    int[] heldOut = course.splits().get(member).heldOut();
    double sum = 0;
    for (int[] bags : BatchPlan.divide(heldOut, course.schedule().batchSize())) {
      sum +=
          (direct == null
                  ? GraphPasses.validationLoss(graph, course.batches().validation(bags))
                  : direct.validationLoss(bags))
              * bags.length;
    }
    return sum / heldOut.length;
  }

  @Override
  public float[] moments() {
    return Objects.requireNonNull(adam).moments();
  }

  @Override
  public int steps() {
    return epochs.steps();
  }

  private double step(int[] bags, long seed, int index) {
    Step step = Objects.requireNonNull(adam);
    double rate = epochs.learningRate(index);
    Trainable.DirectPasses passes = direct;
    if (passes != null && course.listeners().isEmpty()) {
      return step.take(() -> passes.computeGradient(bags, seed), bags.length, index, rate);
    }
    MultiDataSet batch = course.batches().training(bags, seed);
    // Listeners need to see DL4J's passes, and must not change the result, even by rounding.
    double loss =
        step.take(
            () -> {
              double seen = GraphPasses.computeGradient(graph, batch);
              return passes == null ? seen : passes.computeGradient(bags, seed);
            },
            bags.length,
            index,
            rate);
    GraphPasses.release(graph, batch);
    return loss;
  }

  private int firstStep(int part, int parts) {
    return (int) ((long) part * steps() / parts);
  }
}

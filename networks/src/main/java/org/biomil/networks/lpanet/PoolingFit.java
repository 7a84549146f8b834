package org.biomil.networks.lpanet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.data.Bag;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.head.EventStateLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Sets what gradient descent does not in an {@link EventStateLayer}, alike in all members: the
 * weight of each branch, from validation subjects, and how concentrated and how rare each finding
 * is.
 */
final class PoolingFit {
  private static final int SAMPLED_BAGS = 512;
  private static final int SAMPLES_AT_ONCE = 1 << 16;
  private static final int STEPS = 20;
  private static final double GREATEST_LIFT = 3;

  /** The loss of trusting one branch alone: what a bag or two must outweigh. */
  private static final double PRIOR = 2;

  private static final double[] TEMPERATURES = {0.15, 0.25, 0.35, 0.5, 0.7, 1, 1.4, 2};

  private final boolean multiLabel;
  private final int findings;
  private final List<Reading> readings = new ArrayList<>();

  /**
   * One member's answer for one bag.
   *
   * @param truth 1 for each finding that the bag has
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Reading(
      String subject, double[] truth, boolean heldOut, float[] bags, float[] means) {}

  private PoolingFit(Target.Classes classes) {
    multiLabel = classes.multiLabel();
    findings = classes.names().size() - (multiLabel ? 0 : 1);
  }

  /** Changes the trained graphs of {@code network}; the user may have set {@code firstWeight}. */
  static void apply(LpanetNetwork network, Job<?> job, OptionalDouble firstWeight) {
    PoolingFit fit = new PoolingFit(network.head().target());
    int[] sample = sample(job.bags());
    int atOnce =
        Math.max(2, SAMPLES_AT_ONCE / network.state().window() / network.state().levels().size());
    for (int from = 0; from < sample.length; from += atOnce) {
      fit.read(
          network, job, Arrays.copyOfRange(sample, from, Math.min(sample.length, from + atOnce)));
    }
    if (fit.readings.isEmpty()) {
      return;
    }
    float[] mix = fit.mix(firstWeight);
    float[] shares = fit.shares(mix);
    float[] lifts = fit.lifts(network.head().target(), job.bags());
    for (ComputationGraph graph : network.graphs()) {
      set(graph, EventStateLayer.MIX, mix);
      set(graph, EventStateLayer.SHARE, shares);
      set(graph, EventStateLayer.LIFT, lifts);
    }
  }

  private static void set(ComputationGraph graph, String name, float[] values) {
    INDArray parameter = graph.getLayer(LpanetArchitecture.OUTPUT).getParam(name);
    try (INDArray array = Heap.array(values, parameter.shape())) {
      parameter.assign(array);
    }
  }

  /** Bags drawn from each label in turn, so that a rare one is among them. */
  private static int[] sample(List<Bag> bags) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, bags.size()).boxed().toList());
    Collections.shuffle(order, new Random(0));
    Map<String, Integer> seen = new HashMap<>();
    int[] turn = new int[bags.size()];
    order.forEach(b -> turn[b] = seen.merge(bags.get(b).label().orElse(""), 1, Integer::sum));
    order.sort(Comparator.comparingInt(b -> turn[b]));
    return order.stream().limit(SAMPLED_BAGS).mapToInt(b -> b).toArray();
  }

  private void read(LpanetNetwork network, Job<?> job, int[] bags) {
    LpanetSpec design = network.state();
    Cropped[] inputs = new Cropped[bags.length];
    Parallel.forEach(
        bags.length,
        b -> inputs[b] = design.forPrediction(design.prepare(job.bags().get(bags[b])), 0));
    List<List<float[]>> reports =
        network
            .members()
            .run(
                List.of(inputs),
                outputs ->
                    List.of(
                        outputs.report(EventStateLayer.BRANCH_BAGS),
                        outputs.report(EventStateLayer.BRANCH_MEANS)));
    for (int b = 0; b < bags.length; b++) {
      int index = bags[b];
      double[] truth = network.head().target().indicators(job.bags().get(index));
      for (int m = 0; m < reports.size() && !inputs[b].empty(); m++) {
        int size = reports.get(m).get(0).length / bags.length;
        readings.add(
            new Reading(
                job.bags().get(index).subject().orElse(""),
                Arrays.copyOfRange(truth, truth.length - findings, truth.length),
                Arrays.stream(job.splits().get(m).heldOut()).anyMatch(i -> i == index),
                Arrays.copyOfRange(reports.get(m).get(0), b * size, (b + 1) * size),
                Arrays.copyOfRange(reports.get(m).get(1), b * size, (b + 1) * size)));
      }
    }
  }

  /** Of two branches, the weights with the least held-out cross-entropy at any temperature. */
  private float[] mix(OptionalDouble first) {
    if (readings.get(0).bags().length == findings) {
      return new float[] {1};
    } else if (first.isPresent()) {
      return new float[] {(float) first.getAsDouble(), 1 - (float) first.getAsDouble()};
    }
    float[] best = {};
    double least = Double.POSITIVE_INFINITY;
    for (int step = 0; step <= STEPS; step++) {
      float[] mix = {(float) step / STEPS, 1 - (float) step / STEPS};
      double loss =
          Arrays.stream(TEMPERATURES).map(scale -> heldOutLoss(mix, scale)).min().orElseThrow()
              + PRIOR * Math.pow(mix[0] - mix[1], 2);
      if (step == 0 || loss < least) {
        least = loss;
        best = mix;
      }
    }
    return best;
  }

  private double heldOutLoss(float[] mix, double scale) {
    double loss = 0;
    for (Reading reading : readings) {
      double odds = 0;
      for (int c = 0; reading.heldOut() && c < findings; c++) {
        double logit = Math.max(-50, Math.min(50, scale * mixed(reading.bags(), mix, c)));
        loss += (multiLabel ? Math.log1p(Math.exp(logit)) : 0) - reading.truth()[c] * logit;
        odds += multiLabel ? 0 : Math.exp(logit);
      }
      loss += Math.log1p(odds);
    }
    return loss;
  }

  /**
   * How much of the rise in a finding's log odds, from bags without it to bags with it, shows in
   * the mean over all instances. If k of n instances carry the finding alike, that is k / n. A bag
   * is compared with its own subject's where there are any, as who it is from colours all of it.
   */
  private float[] shares(float[] mix) {
    List<Reading> normal =
        readings.stream().filter(r -> Arrays.stream(r.truth()).sum() == 0).toList();
    float[] shares = new float[findings];
    for (int c = 0; c < findings; c++) {
      int finding = c;
      List<Reading> without =
          normal.isEmpty()
              ? readings.stream().filter(r -> r.truth()[finding] == 0).toList()
              : normal;
      double rise = rise(finding, without, r -> mixed(r.bags(), mix, finding));
      double spread = rise(finding, without, r -> mixed(r.means(), mix, finding));
      shares[c] = rise > 0 ? (float) Math.max(0, Math.min(1, spread / rise)) : 0;
    }
    return shares;
  }

  /**
   * If a share p of the bags hold all of a finding's events, they are 1 / p times as common there.
   */
  private float[] lifts(Target.Classes classes, List<Bag> bags) {
    float[] lifts = new float[findings];
    for (int c = 0; c < findings; c++) {
      int column = classes.names().size() - findings + c;
      double having = bags.stream().mapToDouble(bag -> classes.indicators(bag)[column]).sum();
      lifts[c] = (float) Math.min(GREATEST_LIFT, Math.log(bags.size() / having));
    }
    return lifts;
  }

  private double rise(int finding, List<Reading> without, ToDoubleFunction<Reading> value) {
    double overall = without.stream().mapToDouble(value).average().orElse(Double.NaN);
    Map<String, Double> own =
        without.stream()
            .collect(Collectors.groupingBy(Reading::subject, Collectors.averagingDouble(value)));
    return readings.stream()
        .filter(reading -> reading.truth()[finding] == 1)
        .mapToDouble(r -> value.applyAsDouble(r) - own.getOrDefault(r.subject(), overall))
        .sum();
  }

  private double mixed(float[] branches, float[] mix, int finding) {
    double sum = 0;
    for (int b = 0; b < mix.length; b++) {
      sum += mix[b] * branches[b * findings + finding];
    }
    return sum;
  }
}

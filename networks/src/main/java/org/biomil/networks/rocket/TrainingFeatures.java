package org.biomil.networks.rocket;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.internal.preprocessing.PreparedSignal;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.kernels.Floats;
import org.biomil.networks.rocket.FrameLogistic.Example;

/**
 * The training bags as the two regressions see them, by index in the job.
 *
 * @param summaries of every bag; of a long one, the mean over its stretches
 * @param contrasts of as many bags as fit in a fixed memory, rare labels first
 */
record TrainingFeatures(Map<Integer, Example> summaries, Map<Integer, Example> contrasts) {
  private static final int MOST_CONTRAST_VALUES = 1 << 25;

  /** Reads every bag once. */
  static TrainingFeatures of(
      Job<RocketSettings> job, RocketWindows stretches, FrameFeatures frontEnd) {
    List<Bag> bags = job.bags();
    double[] weights = sample(bags, stretches, frontEnd, new Random(job.seed()));
    float[][] summaries = new float[bags.size()][];
    float[][] contrasts = new float[bags.size()][];
    Parallel.forEach(
        bags.size(),
        b -> {
          PreparedSignal signal = stretches.open(bags.get(b));
          int count = stretches.of(signal).count();
          summaries[b] = new float[Frames.summaryWidth(frontEnd.width(), frontEnd.energies())];
          List<float[]> parts = new ArrayList<>();
          for (int s = 0; s < count; s++) {
            Frames frames = frontEnd.frames(stretches.read(signal, s));
            Floats.axpy(1f / count, frames.summary(), 0, summaries[b], 0, summaries[b].length);
            if (weights[b] > 0) {
              parts.add(frames.contrasts());
            }
          }
          FloatBuffer joined = FloatBuffer.allocate(parts.stream().mapToInt(x -> x.length).sum());
          parts.forEach(joined::put);
          contrasts[b] = joined.array();
        });
    Target.Classes classes = (Target.Classes) job.target();
    TrainingFeatures features = new TrainingFeatures(new TreeMap<>(), new TreeMap<>());
    for (int b = 0; b < bags.size(); b++) {
      double[] all = classes.indicators(bags.get(b));
      double[] labels = Arrays.copyOfRange(all, classes.multiLabel() ? 0 : 1, all.length);
      features.summaries.put(b, new Example(summaries[b], labels, 1));
      if (weights[b] > 0) {
        features.contrasts.put(b, new Example(contrasts[b], labels, weights[b]));
      }
    }
    return features;
  }

  /** Draws bags from each label in turn; gives how many each stands for, or 0 if not drawn. */
  private static double[] sample(
      List<Bag> bags, RocketWindows stretches, FrameFeatures frontEnd, Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, bags.size()).boxed().toList());
    Collections.shuffle(order, random);
    List<String> labels = bags.stream().map(bag -> bag.label().orElse("")).toList();
    Map<String, Integer> all = new HashMap<>();
    int[] turn = new int[bags.size()];
    order.forEach(b -> turn[b] = all.merge(labels.get(b), 1, Integer::sum));
    order.sort(Comparator.comparingInt(b -> turn[b]));
    Map<String, Integer> drawn = new HashMap<>();
    double[] weights = new double[bags.size()];
    double room = MOST_CONTRAST_VALUES;
    for (int b : order) {
      double values = stretches.open(bags.get(b)).length() / frontEnd.hop() * frontEnd.width();
      if (values <= room) {
        room -= values;
        weights[b] = 1;
        drawn.merge(labels.get(b), 1, Integer::sum);
      }
    }
    Arrays.setAll(
        weights,
        b ->
            weights[b] * all.getOrDefault(labels.get(b), 0) / drawn.getOrDefault(labels.get(b), 1));
    return weights;
  }
}

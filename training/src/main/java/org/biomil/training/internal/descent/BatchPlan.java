package org.biomil.training.internal.descent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.biomil.data.Bag;
import org.biomil.networks.internal.Schedule;

/** Which bags each training step takes, and at what step size. */
public final class BatchPlan {
  private static final double WARM_UP = 0.05;

  private final Schedule schedule;

  /** The training bags by label if classes are balanced, else all in one list. */
  private final List<List<Integer>> pools;

  private final int perPool;

  /** Epochs over the bags at {@code training}. */
  public BatchPlan(Schedule schedule, List<Bag> bags, int[] training) {
    this.schedule = schedule;
    Map<String, List<Integer>> byLabel = new LinkedHashMap<>();
    for (int bag : training) {
      String label = schedule.balance() ? bags.get(bag).label().orElse("") : "";
      byLabel.computeIfAbsent(label, unused -> new ArrayList<>()).add(bag);
    }
    pools = List.copyOf(byLabel.values());
    perPool = pools.stream().mapToInt(List::size).max().orElseThrow();
  }

  /** The number of steps in every epoch. */
  public int steps() {
    return (perPool * pools.size() + schedule.batchSize() - 1) / schedule.batchSize();
  }

  /** One epoch's batches, of sizes that differ by one at most: no last batch is tiny. */
  public List<int[]> batches(Random random) {
    List<Integer> order = new ArrayList<>();
    for (List<Integer> pool : pools) {
      List<Integer> shuffled = new ArrayList<>(pool);
      Collections.shuffle(shuffled, random);
      for (int i = 0; i < perPool; i++) {
        order.add(shuffled.get(i % shuffled.size()));
      }
    }
    Collections.shuffle(order, random);
    return divide(order.stream().mapToInt(Integer::intValue).toArray(), schedule.batchSize());
  }

  /** {@code bags} in order, in the fewest even batches of at most {@code size}. */
  public static List<int[]> divide(int[] bags, int size) {
    int count = (bags.length + size - 1) / size;
    List<int[]> batches = new ArrayList<>();
    for (long b = 0; b < count; b++) {
      batches.add(
          Arrays.copyOfRange(
              bags, (int) (b * bags.length / count), (int) ((b + 1) * bags.length / count)));
    }
    return batches;
  }

  /** The step size of {@code step}, counted from 0 over all epochs. */
  public double learningRate(int step) {
    double done = (step + 0.5) / ((double) steps() * schedule.epochs());
    return schedule.learningRate()
        * switch (schedule.decay()) {
          case CONSTANT -> 1;
          case STEP -> done < 0.75 ? 1 : 0.1;
          case COSINE -> Math.min(1, done / WARM_UP) * (1 + Math.cos(Math.PI * done)) / 2;
        };
  }
}

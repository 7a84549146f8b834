package org.biomil.spark.internal;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.internal.splits.Split;
import org.biomil.networks.internal.Schedule;
import org.biomil.training.internal.Run;

/**
 * One part of the bags of a fit, with all that an executor needs to train on it.
 *
 * @param splits one per ensemble member, indexing this shard's bags
 * @param schedule with this shard's part of each batch
 */
record Shard(
    PackedModel model, PackedDataset bags, List<Split> splits, Schedule schedule, long seed)
    implements Serializable {
  /** Spreads the shards' seeds over all 64 bits; the first keeps the seed of the run. */
  private static final long SEED_STEP = 0x9E3779B97F4A7C15L;

  /** Deals out the bags of each label in turn, to {@code most} shards or as many as can be fed. */
  static List<Shard> deal(PackedModel model, Dataset data, Run run, Schedule schedule, int most) {
    List<Integer> order =
        IntStream.range(0, data.size())
            .boxed()
            .sorted(Comparator.comparing(i -> data.bags().get(i).label().orElse("")))
            .toList();
    int[] turn = new int[order.size()];
    IntStream.range(0, turn.length).forEach(t -> turn[order.get(t)] = t);
    int count =
        IntStream.iterate(Math.min(most, schedule.batchSize()), n -> n - 1)
            .filter(
                n ->
                    run.splits().stream()
                        .allMatch(
                            split ->
                                Arrays.stream(split.training())
                                        .map(i -> turn[i] % n)
                                        .distinct()
                                        .count()
                                    == n))
            .findFirst()
            .orElseThrow();
    Schedule part = schedule.withBatchSize((schedule.batchSize() + count - 1) / count);
    long seed = run.description().provenance().seed();
    return IntStream.range(0, count)
        .mapToObj(
            s -> {
              int[] own =
                  IntStream.range(0, turn.length).filter(i -> turn[i] % count == s).toArray();
              List<Bag> bags = data.select(own).bags().stream().map(Bag::withoutBeats).toList();
              List<Split> splits =
                  run.splits().stream()
                      .map(
                          split ->
                              new Split(
                                  within(own, split.training()), within(own, split.heldOut())))
                      .toList();
              return new Shard(
                  model,
                  PackedDataset.of(Dataset.of(data.name(), bags)),
                  splits,
                  part,
                  seed + s * SEED_STEP);
            })
        .toList();
  }

  /** The places in the sorted {@code own} of those {@code bags} that it holds. */
  private static int[] within(int[] own, int[] bags) {
    return Arrays.stream(bags)
        .map(bag -> Arrays.binarySearch(own, bag))
        .filter(at -> at >= 0)
        .toArray();
  }
}

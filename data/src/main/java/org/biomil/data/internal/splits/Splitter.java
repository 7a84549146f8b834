package org.biomil.data.internal.splits;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;

/** Divides bags by {@link Subjects}, keeping each label's share about the same on every side. */
public final class Splitter {
  private static final int MAX_STRATA = 50;

  private final Subjects subjects;

  /** The number of bags by subject and label. */
  private final int[][] counts;

  private final double[] labelTotals;

  /** A splitter of {@code bags}. Labels too varied to be classes or grades are ignored. */
  public Splitter(List<Bag> bags) {
    subjects = Subjects.of(bags);
    Map<String, Integer> strata = new HashMap<>();
    bags.forEach(bag -> strata.putIfAbsent(bag.label().orElse(""), strata.size()));
    boolean stratify = strata.size() <= MAX_STRATA;
    labelTotals = new double[stratify ? strata.size() : 1];
    counts = new int[subjects.count()][labelTotals.length];
    for (int i = 0; i < bags.size(); i++) {
      int stratum = stratify ? strata.getOrDefault(bags.get(i).label().orElse(""), 0) : 0;
      counts[subjects.ofBag()[i]][stratum]++;
      labelTotals[stratum]++;
    }
  }

  /** How many groups there are to divide. */
  public int subjects() {
    return subjects.count();
  }

  /** One split that holds out about {@code share} of the bags, and at least one subject. */
  public Split holdOut(double share, long seed) {
    return split(assign(new double[] {share, 1 - share}, seed), 0);
  }

  /** {@code count} splits that hold out every bag once. */
  public List<Split> folds(int count, long seed) {
    requireFolds(count);
    double[] shares = new double[count];
    Arrays.fill(shares, 1.0 / count);
    return splits(assign(shares, seed), count);
  }

  /** {@code count} splits that deal out the subjects in order, by their commonest label. */
  public List<Split> roundRobin(int count) {
    requireFolds(count);
    int[] partOfSubject = new int[subjects()];
    List<Integer> order =
        IntStream.range(0, subjects())
            .boxed()
            .sorted(Comparator.comparingInt(this::commonestLabel))
            .toList();
    for (int i = 0; i < order.size(); i++) {
      partOfSubject[order.get(i)] = i % count;
    }
    return splits(partOfSubject, count);
  }

  private int commonestLabel(int subject) {
    return IntStream.range(0, labelTotals.length)
        .reduce(0, (best, label) -> counts[subject][label] > counts[subject][best] ? label : best);
  }

  private void requireFolds(int count) {
    if (count < 2) {
      throw new BadInputException("expected at least 2 folds, found " + count);
    }
    requireSubjects(count);
  }

  /** One split for each subject. */
  public List<Split> leaveOneOut() {
    requireSubjects(2);
    return splits(IntStream.range(0, subjects()).toArray(), subjects());
  }

  private List<Split> splits(int[] partOfSubject, int parts) {
    return IntStream.range(0, parts).mapToObj(part -> split(partOfSubject, part)).toList();
  }

  private Split split(int[] partOfSubject, int heldOut) {
    int[] ofBag = subjects.ofBag();
    return new Split(
        IntStream.range(0, ofBag.length).filter(i -> partOfSubject[ofBag[i]] != heldOut).toArray(),
        IntStream.range(0, ofBag.length).filter(i -> partOfSubject[ofBag[i]] == heldOut).toArray());
  }

  private void requireSubjects(int parts) {
    if (subjects() < parts) {
      throw new BadInputException(
          "expected at least "
              + parts
              + " subjects to divide, found "
              + subjects()
              + " (bags of one subject or one recording stay together)");
    }
  }

  /** Gives each subject, the larger ones mostly first, to the part that lacks its labels most. */
  private int[] assign(double[] shares, long seed) {
    requireSubjects(shares.length);
    SplittableRandom random = new SplittableRandom(seed);
    double[] priority = new double[subjects()];
    Arrays.setAll(priority, s -> -IntStream.of(counts[s]).sum() * random.nextDouble(0.5, 1.5));
    List<Integer> order =
        IntStream.range(0, subjects())
            .boxed()
            .sorted(Comparator.comparingDouble(s -> priority[s]))
            .toList();
    double[][] filled = new double[shares.length][labelTotals.length];
    int[] members = new int[shares.length];
    int[] partOfSubject = new int[subjects()];
    int left = subjects();
    for (int subject : order) {
      boolean onlyEmpty = left-- == IntStream.of(members).filter(n -> n == 0).count();
      int part =
          IntStream.range(0, shares.length)
              .filter(p -> !onlyEmpty || members[p] == 0)
              .boxed()
              .min(
                  Comparator.<Integer>comparingDouble(p -> cost(subject, filled[p]) / shares[p])
                      .thenComparingInt(p -> members[p]))
              .orElseThrow();
      partOfSubject[subject] = part;
      members[part]++;
      Arrays.setAll(filled[part], label -> filled[part][label] + counts[subject][label]);
    }
    return partOfSubject;
  }

  /** How much the subject raises a part's sum of squared label shares. */
  private double cost(int subject, double[] filled) {
    double cost = 0;
    for (int label = 0; label < filled.length; label++) {
      double added = counts[subject][label];
      cost += added * (2 * filled[label] + added) / (labelTotals[label] * labelTotals[label]);
    }
    return cost;
  }
}

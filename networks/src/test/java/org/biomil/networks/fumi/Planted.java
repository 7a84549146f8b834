package org.biomil.networks.fumi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Random;
import org.biomil.networks.internal.kernels.DoubleRows;
import org.biomil.networks.internal.statistics.Moments;

/** Bags made from known atoms: each positive bag has the target in one of its three instances. */
record Planted(double[] target, double[][] background, UnitLengthBags bags) {
  static final int WIDTH = 24;

  static Planted draw(long seed, int bagsOfEachKind, double strength) {
    Random random = new Random(seed);
    double[][] atoms = unitRows(4, random);
    for (int k = 1; k < atoms.length; k++) {
      Moments.addScaled(atoms[k], -Moments.dot(atoms[k], atoms[0]), atoms[0]);
      DoubleRows.normalise(atoms[k]);
    }
    UnitLengthBags bags = new UnitLengthBags(new ArrayList<>(), new ArrayList<>());
    for (int b = 0; b < 2 * bagsOfEachKind; b++) {
      double[][] bag = new double[3][];
      for (int i = 0; i < bag.length; i++) {
        bag[i] = random.doubles(WIDTH, -0.02, 0.02).toArray();
        Moments.addScaled(bag[i], random.nextDouble(0.5, 1), atoms[1 + random.nextInt(3)]);
        Moments.addScaled(bag[i], b % 2 == 0 && i == b % 3 ? strength : 0, atoms[0]);
        DoubleRows.normalise(bag[i]);
      }
      (b % 2 == 0 ? bags.positive() : bags.negative()).add(bag);
    }
    return new Planted(atoms[0], Arrays.copyOfRange(atoms, 1, 4), bags);
  }

  static double[][] unitRows(int count, Random random) {
    double[][] rows = new double[count][];
    Arrays.setAll(rows, k -> DoubleRows.normalise(random.doubles(WIDTH, -1, 1).toArray()));
    return rows;
  }

  /** The largest absolute cosine between {@code atom} and any of {@code learned}. */
  static double likeness(double[] atom, double[][] learned) {
    return Arrays.stream(learned)
        .mapToDouble(own -> Math.abs(Moments.dot(own, atom)))
        .max()
        .orElseThrow();
  }
}

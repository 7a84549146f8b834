package org.biomil.training;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;

/** Simulated feature bags: in a sick one, two instances lie far out along the first feature. */
public final class ToyBags {
  public static final List<String> FEATURES = List.of("size", "turns", "phases");

  private ToyBags() {}

  /** {@code count} bags, two to a subject, alternately healthy and sick. */
  public static Dataset of(int count, long seed) {
    Random random = new Random(seed);
    List<Bag> bags = new ArrayList<>();
    for (int b = 0; b < count; b++) {
      double[][] rows = new double[3 + random.nextInt(5)][];
      for (int i = 0; i < rows.length; i++) {
        double shift = b % 2 == 1 && i < 2 ? 5 : 0;
        rows[i] =
            new double[] {
              random.nextGaussian() + shift, random.nextGaussian(), random.nextGaussian()
            };
      }
      bags.add(
          Bag.of("bag" + b, new Features(FEATURES, rows))
              .withLabel(b % 2 == 1 ? "sick" : "healthy")
              .withSubject(seed + "-" + b / 2));
    }
    return Dataset.of("toy.csv", bags);
  }

  /** A small, quick network. */
  public static Trainer quick() {
    return Trainer.of("mil").set("ensemble", 1).set("epochs", 10).set("learning-rate", 0.01);
  }
}

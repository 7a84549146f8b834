package org.biomil.data.simulate;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Features;

/**
 * Simulates needle EMG studies of normal, myopathic and neurogenic muscles: 15 to 25 motor unit
 * potential trains (MUPTs) each, with the eight features of Adel et al., "Generative
 * Multiple-Instance Learning Models For Quantitative Electromyography". Immutable.
 *
 * <p>The features are measured on a waveform summed over muscle fibres, so they are skewed and
 * correlated and follow none of biomil's models. Muscles differ in their healthy units, in the
 * share of units that a disorder involves and in how badly.
 *
 * <pre>{@code
 * MuptSimulator.defaults().muscles(90).seed(7).write(Path.of("muscles"));
 * }</pre>
 */
public final class MuptSimulator {
  private static final List<String> CLASSES = List.of("normal", "myopathic", "neurogenic");
  private static final int MIN_MUSCLES = 1;
  private static final int MAX_MUSCLES = 100_000;
  private static final MathContext DIGITS = new MathContext(4);

  private final int muscles;
  private final long seed;

  private MuptSimulator(int muscles, long seed) {
    this.muscles = muscles;
    this.seed = seed;
  }

  /** 120 muscles, from seed 1. */
  public static MuptSimulator defaults() {
    return new MuptSimulator(120, 1);
  }

  /** A copy with this many muscles, from 1 to 100,000, each of another subject. */
  public MuptSimulator muscles(int muscles) {
    if (muscles < MIN_MUSCLES || muscles > MAX_MUSCLES) {
      throw new BadInputException(
          "expected " + MIN_MUSCLES + " to " + MAX_MUSCLES + " muscles, found " + muscles);
    }
    return new MuptSimulator(muscles, seed);
  }

  /** A copy with this seed; the same seed gives the same muscles. */
  public MuptSimulator seed(long seed) {
    return new MuptSimulator(muscles, seed);
  }

  /** The muscles, the three classes in turn, with the true class of every unit. */
  public SimulatedBags generate() {
    SplittableRandom seeds = new SplittableRandom(seed);
    List<Bag> bags = new ArrayList<>();
    List<List<String>> truth = new ArrayList<>();
    for (int m = 0; m < muscles; m++) {
      String id = String.format(Locale.ROOT, "muscle%03d", m + 1);
      List<String> labels = new ArrayList<>();
      double[][] rows = muscle(m % CLASSES.size(), labels, new Random(seeds.nextLong()));
      bags.add(
          Bag.of(id, new Features(MotorUnit.FEATURES, rows))
              .withLabel(CLASSES.get(m % CLASSES.size()))
              .withSubject("simulated-" + seed + "-" + id));
      truth.add(labels);
    }
    return new SimulatedBags(bags, truth);
  }

  /** Writes the files of {@link SimulatedBags#write}. */
  public void write(Path directory) {
    generate().write(directory);
  }

  private static double[][] muscle(int disorder, List<String> labels, Random random) {
    MotorUnit typical = MotorUnit.healthy(random);
    double stage = random.nextDouble();
    double involvement = disorder == 0 ? 0 : 0.15 + 0.5 * stage + 0.25 * random.nextDouble();
    double[][] rows = new double[15 + random.nextInt(11)][];
    for (int j = 0; j < rows.length; j++) {
      MotorUnit unit = typical.vary(0.22, random);
      boolean affected = random.nextDouble() < involvement;
      if (affected) {
        double severity = 0.3 + 0.3 * stage + 0.4 * random.nextDouble();
        unit = disorder == 1 ? unit.myopathic(severity) : unit.neurogenic(severity);
      }
      labels.add(CLASSES.get(affected ? disorder : 0));
      rows[j] =
          Arrays.stream(unit.measure(random))
              .map(v -> new BigDecimal(v, DIGITS).doubleValue())
              .toArray();
    }
    return rows;
  }
}

package org.biomil.data.simulate;

import java.util.List;
import java.util.SplittableRandom;

/** Draws the QRS complex and T wave of one kind of beat in one patient. */
final class EcgShapes {
  private EcgShapes() {}

  /** Normal conduction: a narrow complex, from a tall R to a deep S. */
  static List<EcgWave> narrow(SplittableRandom random, double qt) {
    double width = random.nextDouble(0.008, 0.013);
    double r = random.nextDouble(0.5, 1.8);
    double t = random.nextDouble(0.08, 0.5) * (random.nextDouble() < 0.2 ? -0.6 : 1);
    return List.of(
        EcgWave.of(-2.4 * width, -random.nextDouble(0.15) * r, 0.8 * width),
        EcgWave.of(0, r, width),
        EcgWave.of(2.5 * width, -Math.pow(random.nextDouble(), 2) * 1.1, width),
        EcgWave.of(0.13, random.nextDouble(-0.07, 0.05), 0.05),
        repolarisation(random, qt, t));
  }

  /** Left bundle branch block: a broad, notched R and an opposite T wave. */
  static List<EcgWave> leftBlock(SplittableRandom random, double qt) {
    double r = random.nextDouble(0.5, 1.2);
    return List.of(
        EcgWave.of(0, r, random.nextDouble(0.014, 0.02)),
        EcgWave.of(random.nextDouble(0.035, 0.05), r * random.nextDouble(0.6, 0.9), 0.017),
        repolarisation(random, qt + 0.04, -r * random.nextDouble(0.15, 0.35)));
  }

  /** Right bundle branch block: a sharp R and a slurred S. */
  static List<EcgWave> rightBlock(SplittableRandom random, double qt) {
    return List.of(
        EcgWave.of(0, random.nextDouble(0.7, 1.4), random.nextDouble(0.009, 0.013)),
        new EcgWave(random.nextDouble(0.04, 0.06), -random.nextDouble(0.3, 0.7), 0.015, 0.026),
        repolarisation(random, qt + 0.02, random.nextDouble(0.1, 0.4)));
  }

  /** One ventricular focus: a wide complex of either sign and a large opposite T wave. */
  static List<EcgWave> ventricular(SplittableRandom random, double qt) {
    double main = random.nextDouble(0.5, 2.2) * (random.nextBoolean() ? 1 : -1);
    double width = random.nextDouble(0.016, 0.034);
    return List.of(
        EcgWave.of(-2 * width, main * random.nextDouble(-0.3, 0.3), 0.7 * width),
        new EcgWave(0, main, width, width * random.nextDouble(0.7, 1.3)),
        EcgWave.of(2 * width, main * random.nextDouble(-0.6, 0.35), 0.8 * width),
        repolarisation(random, qt + 0.02, -main * random.nextDouble(0.15, 0.45)));
  }

  private static EcgWave repolarisation(SplittableRandom random, double at, double height) {
    double rise = random.nextDouble(0.045, 0.07);
    return new EcgWave(at, height, rise, 0.7 * rise);
  }
}

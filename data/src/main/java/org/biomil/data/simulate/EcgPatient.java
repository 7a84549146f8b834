package org.biomil.data.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.biomil.data.Annotation;

/**
 * One simulated lead with its true beats.
 *
 * @param signal millivolts
 * @param beats labelled as in the MIT-BIH database: N, L, R, A or V
 */
record EcgPatient(double[] signal, List<Annotation> beats) {
  /** Draws a patient; without {@code ectopic} there are no ventricular beats. */
  static EcgPatient draw(SplittableRandom random, boolean ectopic, double seconds, double rate) {
    EcgRhythm rhythm = new EcgRhythm(random.split(), ectopic);
    double qt = 0.28 * Math.sqrt(rhythm.interval()) * random.nextDouble(0.9, 1.1);
    double conduction = random.nextDouble();
    String usual = conduction < 0.1 ? "L" : conduction < 0.2 ? "R" : "N";
    List<EcgWave> conducted =
        switch (usual) {
          case "L" -> EcgShapes.leftBlock(random, qt);
          case "R" -> EcgShapes.rightBlock(random, qt);
          default -> EcgShapes.narrow(random, qt);
        };
    List<List<EcgWave>> foci =
        List.of(EcgShapes.ventricular(random, qt), EcgShapes.ventricular(random, qt));
    double secondFocus = random.nextBoolean() ? 0.3 : 0;
    EcgWave p = EcgWave.of(-random.nextDouble(0.13, 0.2), random.nextDouble(0.06, 0.2), 0.022);
    double ectopicP = random.nextDouble(-1, 0.8);
    double sway = random.nextDouble(0.02, 0.12);
    double gain = Math.exp(0.3 * random.nextGaussian());

    double[] signal = new double[(int) Math.round(seconds * rate)];
    List<Annotation> beats = new ArrayList<>();
    for (Annotation beat : rhythm.beats(seconds)) {
      double time = Math.floor(beat.time() * rate) / rate;
      boolean ventricular = beat.label().equals("V");
      double breath = Math.sin(2 * Math.PI * rhythm.breathing() * time);
      for (EcgWave wave :
          ventricular ? foci.get(random.nextDouble() < secondFocus ? 1 : 0) : conducted) {
        wave.addTo(signal, rate, time, gain * (1 + sway * breath + 0.03 * random.nextGaussian()));
      }
      if (!ventricular && !rhythm.fibrillation()) {
        p.addTo(signal, rate, time, gain * (beat.label().equals("A") ? ectopicP : 1));
      }
      beats.add(new Annotation(time, 0, beat.label().equals("N") ? usual : beat.label()));
    }
    if (rhythm.fibrillation()) {
      addOscillation(signal, rate, random.nextDouble(5, 8), 0.04 * gain, random);
    }
    addOscillation(signal, rate, rhythm.breathing(), random.nextDouble(0.03, 0.25), random);
    addOscillation(signal, rate, random.nextBoolean() ? 50 : 60, random.nextDouble(0.02), random);
    addNoise(signal, rate, random);
    return new EcgPatient(signal, List.copyOf(beats));
  }

  /** A sine wave whose phase wanders. */
  private static void addOscillation(
      double[] signal, double rate, double hertz, double height, SplittableRandom random) {
    double phase = random.nextDouble(2 * Math.PI);
    double wander = 2 * Math.sqrt(Math.min(hertz, 8) / rate);
    for (int i = 0; i < signal.length; i++) {
      phase += 2 * Math.PI * hertz / rate + wander * random.nextDouble(-1, 1);
      signal[i] += height * Math.sin(phase);
    }
  }

  /** Steady sensor noise, with now and then a burst of muscle noise or a moving electrode. */
  private static void addNoise(double[] signal, double rate, SplittableRandom random) {
    double floor = random.nextDouble(0.005, 0.03);
    for (int i = 0; i < signal.length; i++) {
      signal[i] += floor * random.nextGaussian();
    }
    double meanGap = random.nextDouble(20, 120);
    double time = meanGap * random.nextExponential();
    while (time * rate < signal.length) {
      if (random.nextBoolean()) {
        int length = (int) (random.nextDouble(0.5, 3) * rate);
        double level = random.nextDouble(0.03, 0.12);
        for (int i = 0, at = (int) (time * rate); i < length && at < signal.length; i++, at++) {
          signal[at] += level * Math.sin(Math.PI * i / length) * random.nextGaussian();
        }
      } else {
        new EcgWave(0, random.nextDouble(-0.8, 0.8), random.nextDouble(0.04, 0.2), 0.3)
            .addTo(signal, rate, time, 1);
      }
      time += meanGap * random.nextExponential();
    }
  }
}

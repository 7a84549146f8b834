package org.biomil.data.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.biomil.data.Annotation;

/** When one patient's heart beats, and from where: {@code N} conducted, {@code A} or {@code V}. */
final class EcgRhythm {
  private final SplittableRandom random;
  private final double interval;
  private final double breathing;
  private final double arrhythmia;
  private final double coupling;
  private final double ventricularShare;
  private final double atrialShare;
  private final double repetition;
  private final boolean fibrillation;
  private final List<Annotation> beats = new ArrayList<>();

  /** Draws a patient's rhythm; without {@code ectopic} it has no ventricular beats. */
  EcgRhythm(SplittableRandom random, boolean ectopic) {
    this.random = random;
    interval = 60 / random.nextDouble(50, 105);
    breathing = random.nextDouble(0.18, 0.35);
    arrhythmia = random.nextDouble(0.01, 0.06);
    coupling = random.nextDouble(0.55, 0.78);
    ventricularShare = ectopic ? random.nextDouble(0.025, 0.09) : 0;
    fibrillation = random.nextDouble() < 0.12;
    atrialShare = !fibrillation && random.nextDouble() < 0.4 ? random.nextDouble(0.01, 0.07) : 0;
    repetition = random.nextDouble() < 0.35 ? 0.7 : 0;
  }

  /** The mean time between conducted beats, in seconds. */
  double interval() {
    return interval;
  }

  /** Breaths per second. */
  double breathing() {
    return breathing;
  }

  /** Whether the atria fibrillate, so that there are no P waves and no regular beat. */
  boolean fibrillation() {
    return fibrillation;
  }

  /** The beats of the first {@code seconds}. Call it once. */
  List<Annotation> beats(double seconds) {
    double time = random.nextDouble(0.2, 0.2 + interval);
    double drift = 0;
    boolean afterVentricular = false;
    while (time < seconds) {
      beats.add(new Annotation(time, 0, "N"));
      drift = 0.98 * drift + 0.012 * random.nextGaussian();
      double next = nextInterval(time, drift);
      afterVentricular =
          random.nextDouble() < ventricularShare + (afterVentricular ? repetition : 0);
      if (afterVentricular) {
        time += ventricularBeats(time, next);
      } else if (random.nextDouble() < atrialShare) {
        double early = Math.max(0.36, next * random.nextDouble(0.58, 0.8));
        beats.add(new Annotation(time + early, 0, "A"));
        time += early + next * random.nextDouble(1, 1.15);
      } else {
        time += next;
      }
    }
    return beats.stream().filter(beat -> beat.time() < seconds - 0.01).toList();
  }

  private double nextInterval(double time, double drift) {
    double variation =
        fibrillation
            ? 0.2 * random.nextGaussian()
            : arrhythmia * Math.sin(2 * Math.PI * breathing * time) + 0.01 * random.nextGaussian();
    return Math.max(0.38, interval * Math.exp(drift + variation));
  }

  /** Adds a single beat, a couplet or a run, and returns the time to the next conducted beat. */
  private double ventricularBeats(double time, double sinus) {
    double kind = random.nextDouble();
    int count = kind < 0.9 ? 1 : kind < 0.98 ? 2 : 3;
    double elapsed = 0;
    for (int i = 0; i < count; i++) {
      elapsed +=
          Math.max(0.36, Math.min(sinus, interval) * coupling * random.nextDouble(0.94, 1.06));
      beats.add(new Annotation(time + elapsed, 0, "V"));
    }
    // The sinus node keeps its pace, and its beats are lost until the ventricles have recovered.
    return sinus * Math.ceil((elapsed + 0.45) / sinus);
  }
}

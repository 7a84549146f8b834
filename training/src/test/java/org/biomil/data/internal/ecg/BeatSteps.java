package org.biomil.data.internal.ecg;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.data.internal.beats.QrsDetector;
import org.biomil.data.internal.crops.Crop;
import org.biomil.data.internal.crops.Cropped;

/** What each step of the beat front ends gives in Java, for tests outside this package. */
public final class BeatSteps {
  private BeatSteps() {}

  /** The steps in order, each in row-major order. The strip is all the beats of the first lead. */
  public static Map<String, double[]> of(
      float[][] signal, BeatWaveforms waveforms, BeatContext context) {
    double rate = waveforms.rate();
    Map<String, double[]> steps = new LinkedHashMap<>();
    int[] beats = BeatFinder.find(signal[0], rate);
    steps.put(
        "QrsDetector",
        Arrays.stream(QrsDetector.detect(signal[0], rate)).asDoubleStream().toArray());
    steps.put("BeatFinder", Arrays.stream(beats).asDoubleStream().toArray());
    if (beats.length > 0) {
      BeatStrip strip = new BeatStrip(signal[0], rate, beats, 0, beats.length);
      steps.put("QrsComplexes.sharpness", strip.each(strip.complexes::sharpness));
      steps.put("QrsComplexes.similarity", strip.each(i -> strip.complexes.similarity(i, 0)));
      steps.put("BeatStrip.before", strip.before);
      steps.put("BeatStrip.typical", new double[] {strip.typical});
      steps.put("BeatStrip.aligned", strip.each(strip::aligned));
      steps.put("BeatStrip.weight", strip.each(strip::weight));
    }
    Cropped cropped = waveforms.cut(signal);
    steps.put("BeatWaveforms.empty", new double[] {cropped.empty() ? 1 : 0});
    if (!cropped.empty()) {
      Cropped measured = context.cut(signal);
      steps.put(
          "BeatWaveforms.starts", cropped.crops().stream().mapToDouble(Crop::start).toArray());
      steps.put("BeatWaveforms.samples", flat(cropped.samples()));
      float[][] measures = cropped.measures();
      steps.put("BeatTiming", flat(Arrays.copyOf(measures, BeatTiming.COUNT)));
      steps.put(
          "PWaveCoherence", flat(Arrays.copyOfRange(measures, BeatTiming.COUNT, measures.length)));
      steps.put("BeatContext.samples", flat(measured.samples()));
      steps.put("BeatMeasures", flat(measured.measures()));
    }
    return steps;
  }

  private static double[] flat(float[][] rows) {
    return Arrays.stream(rows)
        .flatMapToDouble(row -> IntStream.range(0, row.length).mapToDouble(t -> row[t]))
        .toArray();
  }
}

package org.biomil.training.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import ai.onnxruntime.OrtException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.Span;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.data.internal.quality.SignalProfile;
import org.biomil.data.internal.quality.SignalProfile.Norm;
import org.biomil.data.internal.quality.SignalQuality;
import org.biomil.networks.internal.onnx.quality.FilledChannelExport;
import org.biomil.networks.internal.onnx.quality.SignalQualityExport;
import org.junit.jupiter.api.Test;

class QualityExportTest {
  private static final SignalProfile PATIENT =
      new SignalProfile(8, List.of(new Norm(0.1, 2, 0), new Norm(0.1, 2, 2.5)));
  private static final Preprocessing STEPS = Preprocessing.at(80).withBand(0, 30);
  private static final double[] RATES = {100, 128, 31.25, 173.625, 80};

  @Test
  void usableStretchesAndBridgedGapsAreThoseOfJava() throws OrtException {
    Random random = new Random(3);
    List<double[][]> signals = new ArrayList<>();
    signals.add(Dropouts.twoValued(500, 100, 101));
    signals.add(Dropouts.twoValued(500, -5, 5));
    signals.add(Dropouts.twoValued(500, Double.NaN, Double.NaN));
    signals.add(Dropouts.twoValued(1, 0, 0));
    while (signals.size() < 150) {
      double[][] clean = ExportSignals.signal(signals.size(), random.nextInt(20, 2000), 1);
      signals.add(Dropouts.spoil(clean, RATES[signals.size() % RATES.length], random));
    }
    int split = 0;
    try (StepGraph graph =
        new StepGraph(
            input ->
                Map.of(
                    "unknown", new SignalQualityExport(input, 2, SignalProfile.UNKNOWN).usable(),
                    "patient", new SignalQualityExport(input, 2, PATIENT).usable(),
                    "prepared",
                        FilledChannelExport.of(input, input.rate().times(0), input.duration())
                            .prepared(STEPS)))) {
      for (int s = 0; s < signals.size(); s++) {
        double rate = RATES[s % RATES.length];
        Segment segment = Segment.of(Recording.of(List.of("x", "y"), rate, signals.get(s)));
        SignalQuality quality = SignalQuality.of(segment);
        Map<String, double[]> found = graph.run(Agreement.floats(signals.get(s)), rate);
        List<Span> usable = quality.usable(SignalProfile.UNKNOWN);
        assertArrayEquals(flat(usable), found.get("unknown"), 1e-5, "signal " + s);
        assertArrayEquals(flat(quality.usable(PATIENT)), found.get("patient"), 1e-5, "signal " + s);
        assertArrayEquals(flat(STEPS.apply(segment)), found.get("prepared"), 1e-5, "signal " + s);
        split += usable.size() > 1 ? 1 : 0;
      }
    }
    assertThat(split).as("signals with several usable stretches").isGreaterThan(5);
  }

  private static double[] flat(List<Span> spans) {
    return spans.stream().flatMapToDouble(s -> DoubleStream.of(s.start(), s.end())).toArray();
  }

  private static double[] flat(float[][] rows) {
    return Arrays.stream(rows)
        .flatMapToDouble(row -> IntStream.range(0, row.length).mapToDouble(t -> row[t]))
        .toArray();
  }
}

package org.biomil.networks.internal.onnx.ecg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import ai.onnxruntime.OrtException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Segment;
import org.biomil.data.SharedData;
import org.biomil.data.internal.ecg.BeatContext;
import org.biomil.data.internal.ecg.BeatSteps;
import org.biomil.data.internal.ecg.BeatTiming;
import org.biomil.data.internal.ecg.BeatWaveforms;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.networks.internal.onnx.SignalInput;
import org.biomil.networks.internal.onnx.Wire;
import org.biomil.networks.internal.onnx.ecg.BeatStripExport.LeadBeats;
import org.biomil.training.export.Heartbeats;
import org.biomil.training.export.StepGraph;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Names the first step at which the ONNX form of the beat front ends leaves the Java form. */
class BeatExportTest {
  private static final double RATE = 125;
  private static final Preprocessing STEPS = Preprocessing.at(RATE).withBand(0.5, 40);
  private static final BeatWaveforms WAVEFORMS = new BeatWaveforms(RATE, 96, 0, true);
  private static final BeatContext CONTEXT = new BeatContext(RATE, 64, 1);

  private static StepGraph graph;

  @BeforeAll
  static void build() throws OrtException {
    graph = new StepGraph(BeatExportTest::steps);
  }

  @AfterAll
  static void close() throws OrtException {
    graph.close();
  }

  private static Map<String, Wire> steps(SignalInput input) {
    Wire signal = input.signal().floats().squeeze(0);
    Wire lead = signal.slice(0, 0, 1).squeeze(0);
    Wire beats = LeadBeats.of(signal, 0, RATE).beats();
    Wire zero = lead.graph().longs(0);
    BeatStripExport strip = new BeatStripExport(lead, RATE, beats, zero, beats.size(0));
    CroppedBeats cropped = BeatWaveformsExport.cut(WAVEFORMS, signal);
    CroppedBeats measured = BeatContextExport.cut(CONTEXT, signal);
    Map<String, Wire> steps = new HashMap<>();
    steps.put("QrsDetector", QrsDetectorExport.detect(lead, RATE));
    steps.put("BeatFinder", BeatFinderExport.find(lead, RATE));
    steps.put("QrsComplexes.sharpness", strip.complexes.sharpness);
    steps.put("QrsComplexes.similarity", strip.complexes.similarity.gather(1, zero));
    steps.put("BeatStrip.before", strip.before);
    steps.put("BeatStrip.typical", strip.typical);
    steps.put("BeatStrip.aligned", strip.aligned());
    steps.put("BeatStrip.weight", strip.weights());
    steps.put("BeatWaveforms.empty", cropped.empty());
    steps.put("BeatWaveforms.starts", cropped.centres().minus(cropped.peak()));
    steps.put("BeatWaveforms.samples", cropped.samples());
    steps.put("BeatTiming", cropped.measures().slice(0, 0, BeatTiming.COUNT));
    steps.put("PWaveCoherence", cropped.measures().from(BeatTiming.COUNT));
    steps.put("BeatContext.samples", measured.samples());
    steps.put("BeatMeasures", measured.measures());
    return steps;
  }

  @Test
  void awkwardRhythmsOfAnyLength() throws OrtException {
    Random random = new Random(1);
    Set<Integer> mends = new HashSet<>();
    for (int seed = 0; seed < 60; seed++) {
      double seconds = 0.02 + 32 * Math.pow(random.nextDouble(), 2);
      double[][] leads = Heartbeats.of(seed, 250, seconds, seed % 3 * 0.5);
      if (seed % 10 == 9) {
        Arrays.fill(leads[seed / 10 % 2], 0);
      }
      Map<String, double[]> steps =
          check("seed " + seed, Segment.of(Recording.of(List.of("a", "b"), 250, leads)));
      mends.add(Integer.compare(steps.get("BeatFinder").length, steps.get("QrsDetector").length));
    }
    assertThat(mends)
        .as("the finder drops beats of some signals, and adds to some")
        .contains(-1, 1);
  }

  @Test
  void signalsWithoutABeat() throws OrtException {
    for (int length : new int[] {1, 2, 700}) {
      Recording flat = Recording.of(List.of("a", "b"), RATE, new double[2][length]);
      assertThat(check("flat", Segment.of(flat)).get("BeatWaveforms.empty")).containsExactly(1);
    }
  }

  @Test
  void realStrips() throws OrtException {
    for (String name : List.of("108", "203", "207", "228")) {
      Recording recording = Recordings.open(SharedData.path("mitdb").resolve(name + ".hea"));
      for (int start = 30; start < 1700; start += 240) {
        check(name + " at " + start + " s", new Segment(recording, start, start + 16));
      }
    }
  }

  private static Map<String, double[]> check(String name, Segment segment) throws OrtException {
    float[][] signal = STEPS.apply(segment);
    Map<String, double[]> found = graph.run(signal, RATE);
    Map<String, double[]> expected = BeatSteps.of(signal, WAVEFORMS, CONTEXT);
    expected.forEach(
        (step, values) -> assertArrayEquals(values, found.get(step), 1e-4, step + ", " + name));
    return expected;
  }
}

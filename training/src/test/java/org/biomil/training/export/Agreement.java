package org.biomil.training.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.biomil.data.Event;
import org.biomil.data.Span;
import org.biomil.inference.Estimate;
import org.biomil.inference.Export;
import org.biomil.inference.Model;
import org.biomil.inference.OnnxInputs;
import org.biomil.inference.Prediction;
import org.biomil.training.Trainer;

/** Runs an exported model in ONNX Runtime and holds it to biomil's own predictions. */
final class Agreement implements AutoCloseable {
  static final double TOLERANCE = 1e-4;

  private final OrtEnvironment environment = OrtEnvironment.getEnvironment();
  private final OrtSession session;
  private final Set<Float> answers = new HashSet<>();

  Agreement(Model model, Path folder) throws OrtException {
    this(model, folder, Export::onnx);
  }

  Agreement(Model model, Path folder, BiConsumer<Model, Path> export) throws OrtException {
    Path file = folder.resolve("model.onnx");
    export.accept(model, file);
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(1);
      session = environment.createSession(file.toString(), options);
    }
  }

  /** A trainer with {@code settings}, which lists {@code name=value} between spaces. */
  static Trainer trainer(String model, String settings) {
    Trainer trainer = Trainer.of(model);
    for (String setting : settings.split(" ")) {
      String[] pair = setting.split("=", 2);
      trainer = trainer.set(pair[0], pair[1]);
    }
    return trainer;
  }

  Map<String, String> metadata() throws OrtException {
    return session.getMetadata().getCustomMetadata();
  }

  /** Runs one batch of {@code inputs}, which are Java arrays by name, and returns each output. */
  Map<String, Object> run(Map<String, Object> inputs) throws OrtException {
    Map<String, OnnxTensor> tensors = new HashMap<>();
    for (Map.Entry<String, Object> input : inputs.entrySet()) {
      tensors.put(input.getKey(), OnnxTensor.createTensor(environment, input.getValue()));
    }
    Map<String, Object> outputs = new HashMap<>();
    try (OrtSession.Result result = session.run(tensors)) {
      for (var output : result) {
        outputs.put(output.getKey(), value((OnnxTensor) output.getValue()));
      }
    } finally {
      tensors.values().forEach(OnnxTensor::close);
    }
    return outputs;
  }

  /** ONNX Runtime makes no nested array of a tensor without values. */
  private static Object value(OnnxTensor tensor) throws OrtException {
    TensorInfo info = tensor.getInfo();
    if (info.getNumElements() > 0) {
      return tensor.getValue();
    }
    return Array.newInstance(
        info.type.clazz, Arrays.stream(info.getShape()).mapToInt(Math::toIntExact).toArray());
  }

  /** Checks every output of one batch against {@code expected}, bag by bag. */
  void check(Map<String, Object> inputs, List<Prediction> expected) throws OrtException {
    checkScores(run(inputs), expected);
  }

  /** Checks every output of a raw graph for one signal, and gives the model's own prediction. */
  Prediction checkRaw(Model model, double rate, double[]... signal) throws OrtException {
    Prediction expected = model.predict(rate, signal);
    Map<String, Object> outputs = run(OnnxInputs.of(metadata(), rate, signal));
    assertThat(String.join("|", (String[]) outputs.get("label"))).isEqualTo(expected.label());
    assertClose((float[]) outputs.get("usable"), new double[] {expected.usableShare()});
    float[][] unusable = (float[][]) outputs.get("unusable");
    assertThat(unusable.length).as("%s", expected.unusable()).isEqualTo(expected.unusable().size());
    for (int s = 0; s < unusable.length; s++) {
      Span span = expected.unusable().get(s);
      assertClose(unusable[s], new double[] {span.start(), span.end()});
    }
    if (expected.label().isEmpty()) {
      assertThat(((float[][]) outputs.get("bag"))[0][0]).isNaN();
      assertThat((float[]) outputs.get("times")).isEmpty();
    } else {
      checkScores(outputs, List.of(expected));
    }
    checkEvents(outputs, expected.events());
    return expected;
  }

  private static void checkEvents(Map<String, Object> outputs, List<Event> expected) {
    float[][] events = (float[][]) outputs.get("events");
    assertThat(events.length).as("%s", expected).isEqualTo(expected.size());
    for (int e = 0; e < events.length; e++) {
      Event event = expected.get(e);
      float[] row = events[e];
      assertClose(new float[] {row[0], row[2]}, new double[] {event.time(), event.score()});
      assertThat(((String[]) outputs.get("columns"))[(int) row[1]]).isEqualTo(event.label());
      float[] span = ((float[][]) outputs.get("spans"))[(int) row[3]];
      assertThat(((float[]) outputs.get("times"))[(int) row[3]])
          .isBetween(span[0], span[1])
          .isCloseTo(row[0], within(1f));
    }
  }

  private void checkScores(Map<String, Object> outputs, List<Prediction> expected) {
    float[][] bags = (float[][]) outputs.get("bag");
    float[][][] instances = (float[][][]) outputs.get("instances");
    float[][] weights = (float[][]) outputs.get("weights");
    assertThat(bags.length).isEqualTo(expected.size());
    for (int b = 0; b < bags.length; b++) {
      Prediction prediction = expected.get(b);
      assertClose(bags[b], prediction);
      assertThat(instances[b].length).isEqualTo(prediction.instances().size());
      for (int t = 0; t < instances[b].length; t++) {
        var instance = prediction.instances().get(t);
        assertClose(instances[b][t], instance);
        answers.add(instances[b][t][0]);
        assertThat(weights != null).isEqualTo(instance.weight().isPresent());
        if (weights != null) {
          assertThat((double) weights[b][t])
              .isCloseTo(instance.weight().orElseThrow(), within(TOLERANCE));
        }
        if (instance.span().isPresent()) {
          float[] span = ((float[][]) outputs.get("spans"))[t];
          assertThat((double) span[0]).isCloseTo(instance.span().get().start(), within(TOLERANCE));
          assertThat((double) span[1]).isCloseTo(instance.span().get().end(), within(TOLERANCE));
        }
      }
    }
  }

  static float[][] floats(double[][] rows) {
    float[][] result = new float[rows.length][rows[0].length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        result[i][j] = (float) rows[i][j];
      }
    }
    return result;
  }

  private static void assertClose(float[] found, Estimate estimate) {
    double[] expected =
        estimate.probabilities().isEmpty()
            ? new double[] {estimate.value(), estimate.lower(), estimate.upper()}
            : estimate.probabilities().values().stream().mapToDouble(p -> p).toArray();
    assertClose(found, expected);
  }

  private static void assertClose(float[] found, double[] expected) {
    assertThat(IntStream.range(0, found.length).mapToDouble(j -> found[j]).toArray())
        .as("ONNX Runtime against %s", Arrays.toString(expected))
        .containsExactly(expected, within(TOLERANCE));
  }

  @Override
  public void close() throws OrtException {
    session.close();
    assertThat(answers.size()).as("a constant answer would agree trivially").isNotEqualTo(1);
  }
}

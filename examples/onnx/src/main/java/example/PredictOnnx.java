package example;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.biomil.inference.OnnxInputs;

/** Runs an exported model of one channel, after the preprocessing that its metadata asks for. */
public final class PredictOnnx {
  private PredictOnnx() {}

  /** Takes an ONNX file, a text file with one sample a line, and the rate in Hz. */
  public static void main(String[] args) throws IOException, OrtException {
    double[] samples =
        Files.readAllLines(Path.of(args[1])).stream().mapToDouble(Double::parseDouble).toArray();
    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    Map<String, OnnxTensor> inputs = new HashMap<>();
    try (OrtSession session = runtime.createSession(args[0])) {
      Map<String, String> metadata = session.getMetadata().getCustomMetadata();
      for (var input : OnnxInputs.of(metadata, Double.parseDouble(args[2]), samples).entrySet()) {
        inputs.put(input.getKey(), OnnxTensor.createTensor(runtime, input.getValue()));
      }
      try (OrtSession.Result outputs = session.run(inputs)) {
        float[][] bag = (float[][]) outputs.get("bag").orElseThrow().getValue();
        System.out.println(metadata.get("columns") + " " + Arrays.toString(bag[0]));
      }
    } finally {
      inputs.values().forEach(OnnxTensor::close);
    }
  }
}

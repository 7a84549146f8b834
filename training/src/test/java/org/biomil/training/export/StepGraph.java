package org.biomil.training.export;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.nio.FloatBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.SignalInput;
import org.biomil.networks.internal.onnx.Wire;

/** Runs named steps on a signal of two channels in ONNX Runtime, with no model around them. */
public final class StepGraph implements AutoCloseable {
  private final OrtEnvironment environment = OrtEnvironment.getEnvironment();
  private final OrtSession session;

  public StepGraph(Function<SignalInput, Map<String, Wire>> steps) throws OrtException {
    OnnxGraph graph = new OnnxGraph();
    steps
        .apply(SignalInput.of(graph, 2))
        .forEach((name, wire) -> graph.output(name, wire.reshape(-1), "", name));
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(1);
      session = environment.createSession(graph.toBytes("test"), options);
    }
  }

  /** The values of each step, in row-major order. */
  public Map<String, double[]> run(float[][] signal, double rate) throws OrtException {
    Map<String, double[]> values = new HashMap<>();
    try (OnnxTensor samples = OnnxTensor.createTensor(environment, new float[][][] {signal});
        OnnxTensor hertz = OnnxTensor.createTensor(environment, new float[] {(float) rate});
        OrtSession.Result result = session.run(Map.of("signal", samples, "rate", hertz))) {
      for (var output : result) {
        OnnxTensor tensor = (OnnxTensor) output.getValue();
        int count = (int) tensor.getInfo().getNumElements();
        FloatBuffer floats = count == 0 ? FloatBuffer.allocate(0) : tensor.getFloatBuffer();
        values.put(output.getKey(), IntStream.range(0, count).mapToDouble(floats::get).toArray());
      }
    }
    return values;
  }

  @Override
  public void close() throws OrtException {
    session.close();
  }
}

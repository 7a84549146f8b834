package org.biomil.benchmarks.speed;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.util.Map;
import onnx.Onnx.TensorProto.DataType;
import org.biomil.networks.internal.onnx.LayerExport;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.Wire;

/** A case's graph as biomil exports it, without preprocessing, in ONNX Runtime. */
final class OnnxPeer {
  private OnnxPeer() {}

  static Timing time(Case subject, int threads, double seconds) throws IOException, OrtException {
    long[] shape = subject.batch().getFeatures(0).shape();
    OnnxGraph graph = new OnnxGraph();
    Wire signal =
        graph.input("signal", DataType.FLOAT, "", (int) shape[0], (int) shape[1], (int) shape[2]);
    graph.output(
        "output", LayerExport.of(subject.graph(), signal).output(), "", (int) shape[0], 1, 1);
    OrtEnvironment environment = OrtEnvironment.getEnvironment();
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(threads);
      try (OrtSession session = environment.createSession(graph.toBytes("benchmark"), options);
          OnnxTensor input =
              OnnxTensor.createTensor(
                  environment, FloatBuffer.wrap(subject.get("input0")), shape)) {
        subject.put(Contender.ONNX.name(), run(session, input));
        return Timing.of(() -> run(session, input), seconds / 2, seconds);
      }
    }
  }

  private static float[] run(OrtSession session, OnnxTensor input) {
    try (OrtSession.Result result = session.run(Map.of("signal", input))) {
      return ((OnnxTensor) result.get(0)).getFloatBuffer().array();
    } catch (OrtException e) {
      throw new IllegalStateException(e);
    }
  }
}

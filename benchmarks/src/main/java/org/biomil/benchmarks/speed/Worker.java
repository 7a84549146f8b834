package org.biomil.benchmarks.speed;

import ai.onnxruntime.OrtException;
import java.io.IOException;
import java.nio.file.Path;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.training.internal.descent.Step;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.MultiDataSet;

/** Times one of the contenders that share biomil's class path, in a process of its own. */
public final class Worker {
  /** So small that thousands of steps on one batch leave the work of a step as it was. */
  static final double LEARNING_RATE = 1e-7;

  /** The JIT compiler shares the cores with the work, and needs longer than native code does. */
  private static final double WARM_UP_FACTOR = 2.5;

  private Worker() {}

  /** Arguments: a {@link Contender}, the case's folder, train or infer, threads and seconds. */
  public static void main(String[] args) throws IOException, OrtException {
    Contender contender = Contender.valueOf(args[0]);
    Case subject = new Case(Path.of(args[1]));
    boolean training = args[2].equals("train");
    Parallel.setThreads(Integer.parseInt(args[3]));
    double seconds = Double.parseDouble(args[4]);
    if (contender == Contender.STOCK) {
      StockGraph stock = new StockGraph(subject.graph(), subject.batch());
      subject.put(contender.name(), Heap.copy(stock.infer()));
      report("seconds", Timing.of(training ? stock::train : stock::infer, seconds / 2, seconds));
    } else if (contender == Contender.ONNX) {
      report("seconds", OnnxPeer.time(subject, Parallel.threads(), seconds));
    } else {
      biomil(subject, training, seconds);
    }
  }

  private static void biomil(Case subject, boolean training, double seconds) throws IOException {
    ComputationGraph graph = subject.graph();
    MultiDataSet batch = subject.batch();
    subject.put(Contender.BIOMIL.name(), Heap.copy(infer(graph, batch)));
    Step step = new Step(graph, 0, new float[2 * (int) graph.numParams()]);
    Runnable job =
        training ? () -> step.take(batch, 0, LEARNING_RATE) : () -> infer(graph, batch).close();
    report("seconds", Timing.of(job, WARM_UP_FACTOR * seconds, seconds));
    Parallel.setThreads(1);
    report("alone", Timing.of(job, 0, seconds / 2));
  }

  static INDArray infer(ComputationGraph graph, MultiDataSet batch) {
    return graph.output(false, batch.getFeatures(), batch.getFeaturesMaskArrays())[0];
  }

  private static void report(String key, Timing timing) {
    System.out.println(key + " " + timing.line());
  }
}

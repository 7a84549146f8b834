package org.biomil.networks.internal.lanes;

import static org.biomil.networks.internal.lanes.LaneDense.COLUMNS;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.aggregation.internal.autodiff.Parameter;
import org.biomil.aggregation.internal.autodiff.Placement;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.head.EventStateLayer;
import org.biomil.networks.internal.head.HeadOutputs;
import org.biomil.networks.internal.head.ScorePooling;
import org.biomil.networks.internal.kernels.Buffers;
import org.biomil.networks.internal.kernels.KernelChoice;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Computes a graph of short crops on its own parameters, but without DL4J's passes, whose padded
 * arrays between the layers cost more than the layers do. Its outputs have the same bits as the
 * graph's, and its gradient differs by rounding. One thread uses it at a time.
 */
public final class LaneNetwork {
  private static final int MOST_SHARES = 8;
  private static final int PANELS_PER_SHARE = 8;

  /** A thread's tapes serve all the networks that it runs, so that they stay in cache. */
  private static final ThreadLocal<Buffers> TAPES = ThreadLocal.withInitial(Buffers::new);

  private final ComputationGraph graph;
  private final EventStateLayer head;
  private final List<LaneBranch> branches;
  private final INDArray weights;
  private final Map<String, Integer> offsets = new HashMap<>();
  private final float[] parameters;
  private final float[] gradient;

  /** By branch and share. */
  private final Buffers sums = new Buffers();

  private LaneNetwork(
      ComputationGraph graph, EventStateLayer head, List<LaneBranch> branches, float[] parameters) {
    this.graph = graph;
    this.head = head;
    this.branches = branches;
    this.parameters = parameters;
    gradient = new float[parameters.length];
    weights = graph.params();
    graph
        .getOutputLayer(0)
        .paramTable()
        .forEach((name, view) -> offsets.put(name, Graphs.offset(graph, view)));
  }

  /** Empty if the graph is of another kind, or there are no vector kernels for it. */
  public static Optional<LaneNetwork> of(ComputationGraph graph, CropShape crops) {
    LaneKernels kernels = KernelChoice.fastest().byLane().orElse(null);
    if (kernels == null
        || !Placement.onHeap()
        || graph.getConfiguration().getDataType() != DataType.FLOAT
        || !(graph.getOutputLayer(0).conf().getLayer() instanceof EventStateLayer head)) {
      return Optional.empty();
    }
    float[] parameters = new float[(int) graph.numParams()];
    return new BranchReader(graph, crops, parameters, kernels)
        .branches(head)
        .map(branches -> new LaneNetwork(graph, head, branches, parameters));
  }

  /** Whether {@link #computeGradient} is the graph's: it knows no dropout and no other loss. */
  public boolean trains() {
    return !head.drops() && !head.hasOtherLoss();
  }

  /** The graph's outputs for bags of whole crops. */
  public HeadOutputs outputs(List<Cropped> bags) {
    return forward(new CropBatch(bags), false);
  }

  /** The mean loss of bags with these {@code [bags, outputs]} labels. */
  public double loss(List<Cropped> bags, float[] labels) {
    return forward(new CropBatch(bags), false).loss(labels) / bags.size();
  }

  /** Likewise, and leaves its gradient in the graph, summed over the bags as DL4J leaves it. */
  public double computeGradient(List<Cropped> bags, float[] labels) {
    CropBatch batch = new CropBatch(bags);
    ScorePooling pooling = forward(batch, true);
    double loss = pooling.loss(labels);
    backward(batch, pooling.gradients());
    Graphs.setGradient(graph, gradient);
    return loss / bags.size();
  }

  private ScorePooling forward(CropBatch batch, boolean keep) {
    load();
    int panels = panels(batch);
    List<float[]> scores = new ArrayList<>();
    for (LaneBranch branch : branches) {
      scores.add(new float[branch.outputs() * batch.columns]);
    }
    Buffers[] tapes = TAPES.get().parts(keep ? branches.size() * panels : 0);
    Parallel.forEach(
        branches.size() * panels,
        i -> {
          Buffers tape = keep ? tapes[i] : TAPES.get().part(0);
          branches
              .get(i / panels)
              .forward(batch, i % panels * COLUMNS, tape, scores.get(i / panels));
        });
    return new ScorePooling(head, scores, batch.sizes, this::parameter, keep);
  }

  /** The shares depend on the batch alone, so the number of threads never changes the result. */
  private void backward(CropBatch batch, List<float[]> scores) {
    branches.forEach(branch -> branch.loadTransposed(parameters));
    int panels = panels(batch);
    int shares = Math.max(1, Math.min(MOST_SHARES, panels / PANELS_PER_SHARE));
    Buffers[] tapes = TAPES.get().parts(branches.size() * panels);
    Buffers[] own = sums.parts(branches.size() * MOST_SHARES);
    // Last first, as those tapes are still in cache.
    Parallel.forEach(
        branches.size() * shares,
        i -> {
          int b = branches.size() - 1 - i / shares;
          int s = shares - 1 - i % shares;
          for (int p = (s + 1) * panels / shares - 1; p >= s * panels / shares; p--) {
            branches
                .get(b)
                .backward(
                    batch,
                    p * COLUMNS,
                    tapes[b * panels + p],
                    scores.get(b),
                    own[b * MOST_SHARES + s]);
          }
        });
    for (int b = 0; b < branches.size(); b++) {
      for (int s = 1; s < shares; s++) {
        own[b * MOST_SHARES + s].moveTo(own[b * MOST_SHARES]);
      }
      branches.get(b).collect(own[b * MOST_SHARES], gradient);
    }
  }

  private void load() {
    FloatBuffer current = Heap.floats(weights);
    if (current.mismatch(FloatBuffer.wrap(parameters)) >= 0) {
      current.get(parameters);
      branches.forEach(branch -> branch.load(parameters));
    }
  }

  private float[] parameter(Parameter vector) {
    int at = Objects.requireNonNull(offsets.get(vector.name()));
    return Arrays.copyOfRange(parameters, at, at + vector.rows());
  }

  private static int panels(CropBatch batch) {
    return (batch.columns + COLUMNS - 1) / COLUMNS;
  }
}

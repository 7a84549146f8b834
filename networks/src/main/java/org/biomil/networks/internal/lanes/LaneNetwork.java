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
import org.biomil.networks.internal.head.ScorePooling.Use;
import org.biomil.networks.internal.kernels.Buffers;
import org.biomil.networks.internal.kernels.KernelChoice;
import org.biomil.networks.internal.kernels.LaneKernels;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * Computes a graph of short crops on its own parameters, but without DL4J's passes, whose padded
 * arrays between the layers cost more than the layers do. Its outputs have the same bits as the
 * graph's, and its gradient differs by rounding. Threads may ask for outputs at the same time, but
 * not for gradients.
 */
public final class LaneNetwork {
  /** The crops that go forward and back together, so that their tapes stay in the second cache. */
  private static final int CROPS_AT_ONCE = 256;

  /** The tapes of a longer bag are not kept, as the thread may outlive the training. */
  private static final int MOST_KEPT = 8 * CROPS_AT_ONCE;

  /** A thread's tapes serve all the networks that it runs, so that they stay in cache. */
  private static final ThreadLocal<Buffers> TAPES = ThreadLocal.withInitial(Buffers::new);

  private final ComputationGraph graph;
  private final EventStateLayer head;
  private final List<LaneBranch> branches;
  private final INDArray weights;
  private final Map<String, Integer> offsets = new HashMap<>();
  private final float[] parameters;
  private final float[] gradient;

  /** The total, and then each thread's sums; each of those by branch. */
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
  public HeadOutputs outputs(CropBatch bags) {
    load();
    return forward(bags, Use.OUTPUTS);
  }

  /** The mean loss of bags with these {@code [bags, outputs]} labels. */
  public double loss(List<Cropped> bags, float[] labels) {
    load();
    return forward(CropBatch.of(bags), Use.LOSS).loss(labels) / bags.size();
  }

  /** Likewise, and leaves its gradient in the graph, summed over the bags as DL4J leaves it. */
  public double computeGradient(List<Cropped> bags, float[] labels) {
    load();
    branches.forEach(branch -> branch.loadTransposed(parameters));
    int[] starts = groups(bags);
    int outputs = labels.length / bags.size();
    double[] losses = new double[starts.length - 1];
    int threads = Math.min(losses.length, Parallel.threadsHere());
    Buffers[] own = sums.parts(1 + threads);
    // Each group's sums are added in order, so the number of threads never changes the result.
    for (int done = 0; done < losses.length; done += threads) {
      int first = done;
      int count = Math.min(threads, losses.length - done);
      Parallel.forEach(
          count,
          i -> {
            int from = starts[first + i];
            int to = starts[first + i + 1];
            losses[first + i] =
                addGradient(
                    bags.subList(from, to),
                    Arrays.copyOfRange(labels, from * outputs, to * outputs),
                    own[first + i == 0 ? 0 : 1 + i]);
          });
      for (int i = first == 0 ? 1 : 0; i < count; i++) {
        own[1 + i].moveTo(own[0]);
      }
    }
    for (int b = 0; b < branches.size(); b++) {
      branches.get(b).collect(own[0].part(b), gradient);
    }
    Graphs.setGradient(graph, gradient);
    return Arrays.stream(losses).sum() / bags.size();
  }

  /** The first bag of each group, and then the number of bags. */
  private static int[] groups(List<Cropped> bags) {
    int[] starts = new int[bags.size() + 1];
    int count = 0;
    for (int b = 0, crops = 0; b < bags.size(); b++) {
      crops += bags.get(b).crops().size();
      if (b == 0 || crops > CROPS_AT_ONCE) {
        starts[count++] = b;
        crops = bags.get(b).crops().size();
      }
    }
    starts[count] = bags.size();
    return Arrays.copyOf(starts, count + 1);
  }

  /** Adds the gradient of a group to {@code own}, and returns the sum of its losses. */
  private double addGradient(List<Cropped> bags, float[] labels, Buffers own) {
    CropBatch batch = CropBatch.of(bags);
    ScorePooling pooling = forward(batch, Use.GRADIENTS);
    double loss = pooling.loss(labels);
    List<float[]> scores = pooling.gradients();
    int panels = panels(batch);
    // Last first, as those tapes are the likeliest to be in cache.
    for (int i = branches.size() * panels - 1; i >= 0; i--) {
      int b = i / panels;
      branches
          .get(b)
          .backward(batch, i % panels * COLUMNS, TAPES.get().part(i), scores.get(b), own.part(b));
    }
    if (batch.columns > MOST_KEPT) {
      TAPES.remove();
    }
    return loss;
  }

  private ScorePooling forward(CropBatch batch, Use use) {
    boolean keep = use == Use.GRADIENTS;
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
    return new ScorePooling(head, scores, batch.sizes, this::parameter, use);
  }

  private synchronized void load() {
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

package org.biomil.losses;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.biomil.losses.internal.OpListing;
import org.jspecify.annotations.Nullable;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.autodiff.samediff.api.OutAndGrad;
import org.nd4j.autodiff.samediff.internal.InferenceSession;
import org.nd4j.autodiff.samediff.internal.memory.NoOpMemoryMgr;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.memory.MemoryWorkspace;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.shape.LongShapeDescriptor;
import org.nd4j.linalg.factory.Nd4j;

/** A loss as a SameDiff graph in doubles. One run gives both the scores and their gradient. */
final class LossGraph {
  private static final String ESTIMATES = "estimates";
  private static final String LABELS = "labels";

  private final SameDiff graph = SameDiff.create();
  private final String scores;

  /** DL4J asks for a batch's gradient and then for its score, so the latest run is kept. */
  private @Nullable Run latest;

  private record Run(double[] estimates, double[] labels, LossValue value) {}

  LossGraph(GradeLoss loss) {
    MemoryWorkspace outside = Nd4j.getMemoryManager().scopeOutOfWorkspaces();
    try (outside) {
      SDVariable perExample = loss.defineLoss(graph, column(ESTIMATES), column(LABELS));
      scores = perExample.name();
      // SameDiff can differentiate a loss wrongly unless it is a scalar.
      perExample.sum().markAsLoss();
      OpListing.suppressed(() -> graph.createGradFunction(ESTIMATES));
    }
  }

  /** As {@link GradeLoss#closedForm}. */
  synchronized LossValue evaluate(double[] estimates, double[] labels) {
    if (latest == null
        || !Arrays.equals(latest.estimates(), estimates)
        || !Arrays.equals(latest.labels(), labels)) {
      latest = new Run(estimates.clone(), labels.clone(), run(estimates, labels));
    }
    return latest.value();
  }

  private LossValue run(double[] estimates, double[] labels) {
    MemoryWorkspace outside = Nd4j.getMemoryManager().scopeOutOfWorkspaces();
    SameDiff withGradient = graph.getFunction("grad");
    RunArrays arrays = new RunArrays();
    try (outside) {
      InferenceSession session = new InferenceSession(withGradient);
      session.setMmgr(arrays);
      withGradient.getSessions().put(Thread.currentThread().getId(), session);
      OutAndGrad result =
          graph.calculateGradientsAndOutputs(
              Map.of(ESTIMATES, GradeLoss.column(estimates), LABELS, GradeLoss.column(labels)),
              List.of(scores),
              List.of(ESTIMATES));
      return new LossValue(
          values(result.getOutputs(), scores), values(result.getGradients(), ESTIMATES));
    } finally {
      withGradient.getSessions().clear();
      arrays.allocated.forEach(INDArray::close);
    }
  }

  private SDVariable column(String name) {
    return graph.placeHolder(name, DataType.DOUBLE, -1, 1);
  }

  private static double[] values(Map<String, INDArray> arrays, String name) {
    return GradeLoss.values(Objects.requireNonNull(arrays.get(name)));
  }

  /**
   * Lists the arrays of one run, to be freed at its end. Left to the garbage collector, the [batch,
   * batch] matrices of many steps would pile up on the device.
   */
  private static final class RunArrays extends NoOpMemoryMgr {
    private final List<INDArray> allocated = new ArrayList<>();

    @Override
    public INDArray allocate(boolean detached, DataType type, long... shape) {
      return listed(super.allocate(detached, type, shape));
    }

    @Override
    public INDArray allocate(boolean detached, LongShapeDescriptor shape) {
      return listed(super.allocate(detached, shape));
    }

    private INDArray listed(INDArray array) {
      allocated.add(array);
      return array;
    }
  }
}

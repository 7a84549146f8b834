package org.biomil.aggregation.internal.autodiff;

import java.util.ArrayList;
import java.util.List;

/** The steps of reverse-mode differentiation, in the order of the operations they undo. */
public final class GradientTape {
  private final List<Runnable> steps = new ArrayList<>();

  void add(Runnable step) {
    steps.add(step);
  }

  /** Sends {@code gradient}, that of {@code output}, back to everything it came from. */
  public void backward(TensorNode output, Values gradient) {
    output.accumulate(() -> gradient);
    for (int i = steps.size() - 1; i >= 0; i--) {
      steps.get(i).run();
    }
    steps.clear();
  }
}

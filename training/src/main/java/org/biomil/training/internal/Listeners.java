package org.biomil.training.internal;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.biomil.networks.internal.Progress;
import org.biomil.training.Listener;
import org.deeplearning4j.nn.api.Model;
import org.deeplearning4j.optimize.api.TrainingListener;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Any number of biomil's and Deeplearning4j's listeners, called in order and one at a time. */
public final class Listeners implements Progress {
  private final List<Listener> own;
  private final List<TrainingListener> dl4j;

  private Listeners(List<Listener> own, List<TrainingListener> dl4j) {
    this.own = own;
    this.dl4j = dl4j;
  }

  /** No listeners. */
  public static Listeners none() {
    return new Listeners(List.of(), List.of());
  }

  /** These and then {@code listener}. */
  public Listeners and(Listener listener) {
    return new Listeners(append(own, listener), dl4j);
  }

  /** These and then {@code listener}. */
  public Listeners and(TrainingListener listener) {
    return new Listeners(own, append(dl4j, listener));
  }

  private static <T> List<T> append(List<T> list, T last) {
    return Stream.concat(list.stream(), List.of(last).stream()).toList();
  }

  /** Whether {@code listener} is among them. */
  public boolean contains(Listener listener) {
    return own.contains(listener);
  }

  @Override
  public synchronized void step(String stage, int done, int total, Map<String, Double> values) {
    own.forEach(listener -> listener.step(stage, done, total, values));
  }

  /** Reports a step after which its stage can end, and says whether any listener wants that. */
  public synchronized boolean stepAndAsk(
      String stage, int done, int total, Map<String, Double> values) {
    step(stage, done, total, values);
    return own.stream().anyMatch(listener -> listener.shouldStop(stage, done, values));
  }

  /** What to give a graph so that DL4J's listeners hear of it; nothing if there are none. */
  public List<TrainingListener> forGraph() {
    return dl4j.isEmpty() ? List.of() : List.of(new OneAtATime());
  }

  private synchronized void each(Consumer<TrainingListener> call) {
    dl4j.forEach(call);
  }

  /** DL4J's listeners expect one thread, and an ensemble's members train on several. */
  private final class OneAtATime implements TrainingListener {
    @Override
    public void iterationDone(Model model, int iteration, int epoch) {
      each(listener -> listener.iterationDone(model, iteration, epoch));
    }

    @Override
    public void onEpochStart(Model model) {
      each(listener -> listener.onEpochStart(model));
    }

    @Override
    public void onEpochEnd(Model model) {
      each(listener -> listener.onEpochEnd(model));
    }

    @Override
    public void onForwardPass(Model model, List<INDArray> activations) {
      each(listener -> listener.onForwardPass(model, activations));
    }

    @Override
    public void onForwardPass(Model model, Map<String, INDArray> activations) {
      each(listener -> listener.onForwardPass(model, activations));
    }

    @Override
    public void onGradientCalculation(Model model) {
      each(listener -> listener.onGradientCalculation(model));
    }

    @Override
    public void onBackwardPass(Model model) {
      each(listener -> listener.onBackwardPass(model));
    }
  }
}

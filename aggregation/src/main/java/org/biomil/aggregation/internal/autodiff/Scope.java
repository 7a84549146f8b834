package org.biomil.aggregation.internal.autodiff;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import org.biomil.aggregation.Parameters;
import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.autodiff.TensorNode.Extent;
import org.jspecify.annotations.Nullable;

/** The context of one evaluation of a formula: its parameters, random numbers and side outputs. */
public final class Scope implements Parameters {
  public final Map<String, TensorNode> parameters;
  public final Map<String, Supplier<Tensor>> reports;
  private final Function<Parameter, Values> source;
  private final @Nullable GradientTape tape;
  private final @Nullable SplittableRandom random;
  private final String prefix;

  /** Without {@code tape} there are no gradients, and without {@code random} no dropout. */
  public Scope(
      Function<Parameter, Values> source,
      @Nullable GradientTape tape,
      @Nullable SplittableRandom random) {
    this.parameters = new LinkedHashMap<>();
    this.reports = new LinkedHashMap<>();
    this.source = source;
    this.tape = tape;
    this.random = random;
    this.prefix = "";
  }

  private Scope(Scope outer, String prefix) {
    this.parameters = outer.parameters;
    this.reports = outer.reports;
    this.source = outer.source;
    this.tape = outer.tape;
    this.random = outer.random;
    this.prefix = prefix;
  }

  /** The same evaluation, with parameter names of its own. */
  public Scope within(String name) {
    return new Scope(this, prefix + name + ".");
  }

  @Override
  public Tensor vector(String name, double... initial) {
    return declare(new Parameter(prefix + name, initial.length, 1, initial));
  }

  @Override
  public Tensor linear(String name, Tensor x, int outputs) {
    TensorNode matrix = declare(new Parameter(prefix + name, outputs, x.channels(), new double[0]));
    return ((TensorNode) x).transform(matrix, outputs);
  }

  /** {@code dense(name, x, outputs).relu()}, in fewer passes over the values. */
  public Tensor rectified(String name, Tensor x, int outputs) {
    TensorNode matrix =
        declare(new Parameter(prefix + name + ".w", outputs, x.channels(), new double[0]));
    return ((TensorNode) x)
        .rectified(matrix, (TensorNode) vector(name + ".b", new double[outputs]));
  }

  /** In training, zeroes a share {@code rate} of x and scales up the rest; otherwise x. */
  public Tensor dropout(Tensor x, double rate) {
    if (random == null || rate == 0) {
      return x;
    }
    Values uniform = TensorNode.numbers(x).uniform(random.nextLong());
    Tensor kept = new TensorNode(uniform, x.channels(), ((TensorNode) x).extent, null).above(rate);
    return x.times(kept.times(1 / (1 - rate)));
  }

  /** Offers a side output. It is computed only if someone reads it. */
  public void report(String name, Supplier<Tensor> value) {
    reports.put(name, value);
  }

  /** Bags whose instances are {@code parts}, which have one value per bag and equal channels. */
  public Tensor stack(List<Tensor> parts) {
    List<Values> values = parts.stream().map(TensorNode::values).toList();
    return gather(values.get(0).stack(values), parts);
  }

  /**
   * A recurrence along each bag's instances: {@code state = step(state, x)}, starting from {@code
   * channels} zeros. Returns the state after each instance.
   */
  public Tensor scan(Tensor x, int channels, BinaryOperator<Tensor> step) {
    if (TensorNode.values(x) instanceof Values.Symbolic symbols) {
      BinaryOperator<Values> body =
          (state, input) ->
              TensorNode.values(step.apply(perBag(state, channels), perBag(input, x.channels())));
      return new TensorNode(symbols.scan(channels, body), channels, Extent.INSTANCE, null);
    }
    List<TensorNode> inputs = split((TensorNode) x);
    List<TensorNode> present = split((TensorNode) x.position().above(-1));
    Tensor state = present.get(0).times(x.constant(new double[channels]));
    List<Tensor> states = new ArrayList<>();
    for (int t = 0; t < inputs.size(); t++) {
      state = present.get(t).choose(step.apply(state, inputs.get(t)), state);
      states.add(state);
    }
    return gather(
        TensorNode.numbers(x).join(states.stream().map(TensorNode::values).toList()), states);
  }

  private static Tensor perBag(Values values, int channels) {
    return new TensorNode(values, channels, Extent.BAG, null);
  }

  private static List<TensorNode> split(TensorNode x) {
    List<TensorNode> steps =
        TensorNode.numbers(x).steps().stream()
            .map(step -> new TensorNode(step, x.channels(), Extent.BAG, x.tape))
            .toList();
    if (x.tape != null) {
      Supplier<Values> gradient =
          () ->
              TensorNode.numbers(x).join(steps.stream().<Values>map(TensorNode::gradient).toList());
      x.tape.add(() -> x.accumulate(gradient));
    }
    return steps;
  }

  private Tensor gather(Values joined, List<Tensor> parts) {
    return new TensorNode(joined, parts.get(0).channels(), Extent.INSTANCE, tape)
        .onBackward(
            g -> {
              List<Values> steps = TensorNode.numbers(g).steps();
              for (int t = 0; t < parts.size(); t++) {
                Values step = steps.get(t);
                ((TensorNode) parts.get(t)).accumulate(() -> step);
              }
            });
  }

  private TensorNode declare(Parameter parameter) {
    return Objects.requireNonNull(
        parameters.computeIfAbsent(
            parameter.name(),
            name -> new TensorNode(source.apply(parameter), parameter.rows(), Extent.ALL, tape)));
  }
}

package org.biomil.aggregation.internal;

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
import org.biomil.aggregation.internal.Node.Extent;
import org.jspecify.annotations.Nullable;

/** What one evaluation of a formula draws on: parameters, randomness and side outputs. */
public final class Scope implements Parameters {
  final Map<String, Node> parameters;
  final Map<String, Supplier<Tensor>> reports;
  private final Function<Parameter, Values> source;
  private final @Nullable Tape tape;
  private final @Nullable SplittableRandom random;
  private final String prefix;

  /** Without {@code tape} there are no gradients, and without {@code random} no dropout. */
  Scope(
      Function<Parameter, Values> source, @Nullable Tape tape, @Nullable SplittableRandom random) {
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
    Node matrix = declare(new Parameter(prefix + name, outputs, x.channels(), new double[0]));
    return ((Node) x).transform(matrix, outputs);
  }

  /** In training, zeroes a share {@code rate} of x and scales up the rest; otherwise x. */
  public Tensor dropout(Tensor x, double rate) {
    if (random == null || rate == 0) {
      return x;
    }
    Values uniform = Node.numbers(x).uniform(random.nextLong());
    Tensor kept = new Node(uniform, x.channels(), ((Node) x).extent, null).above(rate);
    return x.times(kept.times(1 / (1 - rate)));
  }

  /** Offers a side output. It is computed only if someone reads it. */
  public void report(String name, Supplier<Tensor> value) {
    reports.put(name, value);
  }

  /** Bags whose instances are {@code parts}, which have one value per bag and equal channels. */
  public Tensor stack(List<Tensor> parts) {
    List<Values> values = parts.stream().map(Node::values).toList();
    return gather(values.get(0).stack(values), parts);
  }

  /**
   * A recurrence along each bag's instances: {@code state = step(state, x)}, starting from {@code
   * channels} zeros. Returns the state after each instance.
   */
  public Tensor scan(Tensor x, int channels, BinaryOperator<Tensor> step) {
    if (Node.values(x) instanceof Values.Symbolic symbols) {
      BinaryOperator<Values> body =
          (state, input) ->
              Node.values(step.apply(perBag(state, channels), perBag(input, x.channels())));
      return new Node(symbols.scan(channels, body), channels, Extent.INSTANCE, null);
    }
    List<Node> inputs = split((Node) x);
    List<Node> present = split((Node) x.position().above(-1));
    Tensor state = present.get(0).times(x.constant(new double[channels]));
    List<Tensor> states = new ArrayList<>();
    for (int t = 0; t < inputs.size(); t++) {
      state = present.get(t).choose(step.apply(state, inputs.get(t)), state);
      states.add(state);
    }
    return gather(Node.numbers(x).join(states.stream().map(Node::values).toList()), states);
  }

  private static Tensor perBag(Values values, int channels) {
    return new Node(values, channels, Extent.BAG, null);
  }

  private static List<Node> split(Node x) {
    List<Node> steps =
        Node.numbers(x).steps().stream()
            .map(step -> new Node(step, x.channels(), Extent.BAG, x.tape))
            .toList();
    if (x.tape != null) {
      Supplier<Values> gradient =
          () -> Node.numbers(x).join(steps.stream().<Values>map(Node::gradient).toList());
      x.tape.add(() -> x.accumulate(gradient));
    }
    return steps;
  }

  private Tensor gather(Values joined, List<Tensor> parts) {
    return new Node(joined, parts.get(0).channels(), Extent.INSTANCE, tape)
        .onBackward(
            g -> {
              List<Values> steps = Node.numbers(g).steps();
              for (int t = 0; t < parts.size(); t++) {
                Values step = steps.get(t);
                ((Node) parts.get(t)).accumulate(() -> step);
              }
            });
  }

  private Node declare(Parameter parameter) {
    return Objects.requireNonNull(
        parameters.computeIfAbsent(
            parameter.name(),
            name -> new Node(source.apply(parameter), parameter.rows(), Extent.ALL, tape)));
  }
}

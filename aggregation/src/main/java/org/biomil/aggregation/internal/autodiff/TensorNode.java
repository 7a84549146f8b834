package org.biomil.aggregation.internal.autodiff;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.autodiff.Values.Binary;
import org.biomil.aggregation.internal.autodiff.Values.Reduction;
import org.biomil.aggregation.internal.autodiff.Values.Unary;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link Tensor}: each operation with its derivative. */
public final class TensorNode implements Tensor {
  /** What a tensor has one vector of channels for. */
  public enum Extent {
    ALL,
    BAG,
    INSTANCE
  }

  public final Values values;
  public final Extent extent;

  /** Null if no gradient is wanted here. */
  final @Nullable GradientTape tape;

  private final int channels;
  private @Nullable Values gradient;

  /** The gradients of slices, which are joined only when the whole is needed. */
  private @Nullable List<Slice> slices;

  private record Slice(int from, int to, Values gradient) {}

  /** A tensor of {@code values}, whose operations {@code tape} records if there is one. */
  public TensorNode(Values values, int channels, Extent extent, @Nullable GradientTape tape) {
    this.values = values;
    this.channels = channels;
    this.extent = extent;
    this.tape = tape;
  }

  /** The gradient so far; zeros if none has arrived. */
  public ComputedValues gradient() {
    joinSlices();
    return (ComputedValues) (gradient == null ? numbers(constant(0)).spreadTo(values) : gradient);
  }

  void accumulate(Supplier<Values> part) {
    if (tape != null) {
      gradient = gradient == null ? part.get() : gradient.combine(Binary.ADD, part.get());
    }
  }

  /** Slices that follow one another make one array, with zeros where there is none. */
  private void joinSlices() {
    List<Slice> left = slices;
    slices = null;
    while (left != null && !left.isEmpty()) {
      left.sort(Comparator.comparingInt(Slice::from));
      List<Slice> overlapping = new ArrayList<>();
      Values joined = null;
      int reached = 0;
      for (Slice slice : left) {
        if (slice.from() < reached) {
          overlapping.add(slice);
          continue;
        }
        joined = append(append(joined, zeros(slice.from() - reached)), slice.gradient());
        reached = slice.to();
      }
      Values whole = Objects.requireNonNull(append(joined, zeros(channels - reached)));
      accumulate(() -> whole);
      left = overlapping;
    }
  }

  private @Nullable Values zeros(int count) {
    return count == 0 ? null : numbers(constant(0)).spreadTo(values.slice(0, count));
  }

  private static @Nullable Values append(@Nullable Values first, @Nullable Values second) {
    return first == null ? second : second == null ? first : first.concat(second);
  }

  /** Has {@code step} called with this node's complete gradient. */
  TensorNode onBackward(Consumer<TensorNode> step) {
    if (tape != null) {
      tape.add(
          () -> {
            joinSlices();
            if (gradient != null) {
              step.accept(new TensorNode(gradient, channels, extent, null));
            }
          });
    }
    return this;
  }

  /** The back end's values of {@code tensor}. */
  public static Values values(Tensor tensor) {
    return ((TensorNode) tensor).values;
  }

  /** The values of a tensor whose back end computes them. */
  public static ComputedValues numbers(Tensor tensor) {
    return (ComputedValues) values(tensor);
  }

  @Override
  public int channels() {
    return channels;
  }

  @Override
  public Tensor constant(double... numbers) {
    return new TensorNode(values.constant(numbers), numbers.length, Extent.ALL, null);
  }

  @Override
  public Tensor plus(Tensor other) {
    return combine(Binary.ADD, other, g -> g, g -> g);
  }

  @Override
  public Tensor minus(Tensor other) {
    return combine(Binary.SUBTRACT, other, g -> g, Tensor::negate);
  }

  @Override
  public Tensor times(Tensor other) {
    return combine(Binary.MULTIPLY, other, g -> g.times(other.detach()), g -> g.times(detach()));
  }

  @Override
  public Tensor over(Tensor other) {
    Tensor b = other.detach();
    return combine(
        Binary.DIVIDE, other, g -> g.over(b), g -> g.over(b).times(detach().over(b)).negate());
  }

  @Override
  public Tensor exp() {
    Tensor y = fixed(values.map(Unary.EXP));
    return derive(y, g -> g.times(y));
  }

  @Override
  public Tensor log() {
    return derive(fixed(values.map(Unary.LOG)), g -> g.over(detach()));
  }

  @Override
  public Tensor sigmoid() {
    Tensor y = fixed(values.map(Unary.SIGMOID));
    return derive(y, g -> g.times(y).times(y.complement()));
  }

  @Override
  public Tensor logSigmoid() {
    return derive(fixed(values.map(Unary.LOG_SIGMOID)), g -> g.times(detach().negate().sigmoid()));
  }

  @Override
  public Tensor tanh() {
    Tensor y = fixed(values.map(Unary.TANH));
    return derive(y, g -> g.times(y.times(y).complement()));
  }

  @Override
  public Tensor relu() {
    return derive(fixed(values.combine(Binary.MAX, values(constant(0)))), g -> g.times(above(0)));
  }

  @Override
  public Tensor clip(double low, double high) {
    Values raised = values.combine(Binary.MAX, values(constant(low)));
    return derive(
        fixed(raised.combine(Binary.MIN, values(constant(high)))),
        g -> g.times(below(low).plus(above(high)).complement()));
  }

  @Override
  public Tensor floor() {
    return fixed(values.map(Unary.FLOOR));
  }

  @Override
  public Tensor detach() {
    return fixed(values);
  }

  @Override
  public Tensor above(Tensor other) {
    return ((TensorNode) detach()).combine(Binary.GREATER, other.detach(), g -> g, g -> g);
  }

  @Override
  public Tensor sum() {
    Tensor y =
        new TensorNode(instances().reduceInstances(Reduction.SUM), channels, Extent.BAG, null);
    return derive(y, g -> fixed(numbers(g).spreadTo(values)));
  }

  @Override
  public Tensor max() {
    Tensor y =
        new TensorNode(instances().reduceInstances(Reduction.MAX), channels, Extent.BAG, null);
    return deriveMax(y, Tensor::sum);
  }

  @Override
  public Tensor count() {
    return position().max().plus(1);
  }

  @Override
  public Tensor position() {
    return new TensorNode(instances().position(), 1, extent, null);
  }

  @Override
  public Tensor rank(int limit) {
    if (limit < 1) {
      throw new IllegalArgumentException("expected a rank limit of 1 or more, found " + limit);
    }
    return fixed(instances().rank(limit));
  }

  @Override
  public Tensor sumChannels() {
    Tensor y = new TensorNode(values.reduceChannels(Reduction.SUM), 1, extent, null);
    return derive(y, g -> fixed(numbers(g).spreadTo(values)));
  }

  @Override
  public Tensor maxChannels() {
    Tensor y = new TensorNode(values.reduceChannels(Reduction.MAX), 1, extent, null);
    return deriveMax(y, Tensor::sumChannels);
  }

  @Override
  public Tensor slice(int from, int to) {
    if (from < 0 || to <= from || to > channels) {
      throw new IllegalArgumentException(
          "expected a slice within " + channels + " channels, found " + from + " to " + to);
    }
    return new TensorNode(values.slice(from, to), to - from, extent, tape)
        .onBackward(
            g -> {
              slices = slices == null ? new ArrayList<>() : slices;
              slices.add(new Slice(from, to, g.values));
            });
  }

  @Override
  public Tensor concat(Tensor tensor) {
    TensorNode other = (TensorNode) tensor;
    if (extent != other.extent) {
      return extent.compareTo(other.extent) < 0
          ? plus(other.zero()).concat(other)
          : concat(other.plus(zero()));
    }
    int total = channels + other.channels;
    return new TensorNode(
            values.concat(other.values), total, extent, tape == null ? other.tape : tape)
        .onBackward(
            g -> {
              accumulate(() -> g.values.slice(0, channels));
              other.accumulate(() -> g.values.slice(channels, total));
            });
  }

  /** {@code matrix} times these channels. */
  Tensor transform(TensorNode matrix, int outputs) {
    Values product = values.transform(matrix.values, outputs);
    return new TensorNode(product, outputs, extent, tape == null ? matrix.tape : tape)
        .onBackward(
            g -> {
              accumulate(() -> numbers(g).transformBack(matrix.values, channels));
              matrix.accumulate(() -> numbers(g).outer(values));
            });
  }

  /** {@code relu(matrix x + biases)}. */
  Tensor rectified(TensorNode matrix, TensorNode biases) {
    if (!(values instanceof HeapValues heap)) {
      return transform(matrix, biases.channels).plus(biases).relu();
    }
    HeapValues y = heap.rectified(matrix.values, biases.values, biases.channels);
    return new TensorNode(y, biases.channels, extent, tape == null ? matrix.tape : tape)
        .onBackward(
            g -> {
              ComputedValues gated = (ComputedValues) y.gate(g.values);
              accumulate(() -> gated.transformBack(matrix.values, channels));
              matrix.accumulate(() -> gated.outer(values));
              biases.accumulate(() -> gated.sumTo(biases.values));
            });
  }

  /** One channel of zeros with this extent. */
  private Tensor zero() {
    return detach().slice(0, 1).above(0).times(0);
  }

  private Values instances() {
    if (extent != Extent.INSTANCE) {
      throw new IllegalArgumentException("expected a value per instance, found one per bag");
    }
    return values;
  }

  private Tensor fixed(Values result) {
    return new TensorNode(result, channels, extent, null);
  }

  /** {@code y} as a function of this node, whose gradient {@code chain} gives from that of y. */
  private Tensor derive(Tensor y, UnaryOperator<Tensor> chain) {
    return new TensorNode(values(y), y.channels(), ((TensorNode) y).extent, tape)
        .onBackward(g -> accumulate(() -> values(chain.apply(g))));
  }

  /** Equal maxima share the gradient. */
  private Tensor deriveMax(Tensor y, UnaryOperator<Tensor> sum) {
    return derive(
        y,
        g -> {
          Tensor winners = y.above(this).complement();
          return winners.times(g.over(sum.apply(winners)));
        });
  }

  private Tensor combine(
      Binary function, Tensor tensor, UnaryOperator<Tensor> left, UnaryOperator<Tensor> right) {
    TensorNode other = (TensorNode) tensor;
    if (channels != other.channels && channels != 1 && other.channels != 1) {
      throw new IllegalArgumentException(
          "expected 1 or " + channels + " channels, found " + other.channels);
    }
    return new TensorNode(
            values.combine(function, other.values),
            Math.max(channels, other.channels),
            extent.compareTo(other.extent) > 0 ? extent : other.extent,
            tape == null ? other.tape : tape)
        .onBackward(
            g -> {
              accumulate(() -> numbers(left.apply(g)).sumTo(values));
              other.accumulate(() -> numbers(right.apply(g)).sumTo(other.values));
            });
  }
}

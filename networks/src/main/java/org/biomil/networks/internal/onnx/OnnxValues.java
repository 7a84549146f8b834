package org.biomil.networks.internal.onnx;

import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import onnx.Onnx.TensorProto.DataType;
import org.biomil.aggregation.internal.autodiff.Values;

/**
 * The back end that writes a formula as ONNX nodes. The bags of a batch have one size.
 *
 * @param wire floats, {@code [bags or 1, channels, instances or 1]}
 */
record OnnxValues(Wire wire) implements Values.Symbolic {
  @Override
  public Values constant(double[] values) {
    return new OnnxValues(wire.constant(values, 1, values.length, 1));
  }

  @Override
  public Values map(Unary function) {
    return new OnnxValues(
        switch (function) {
          case EXP -> wire.apply("Exp");
          case LOG -> wire.apply("Log");
          case SIGMOID -> wire.sigmoid();
          case TANH -> wire.apply("Tanh");
          case FLOOR -> wire.apply("Floor");
          case LOG_SIGMOID -> {
            Wire tail = wire.doubles().apply("Abs").apply("Neg").apply("Exp").plus(1).apply("Log");
            yield wire.atMost(0).minus(tail);
          }
        });
  }

  @Override
  public Values combine(Binary function, Values values) {
    Wire other = wire(values);
    return new OnnxValues(
        switch (function) {
          case ADD -> wire.plus(other);
          case SUBTRACT -> wire.minus(other);
          case MULTIPLY -> wire.times(other);
          case DIVIDE -> wire.over(other);
          case MAX -> wire.atLeast(other);
          case MIN -> wire.atMost(other);
          case GREATER -> wire.above(other).floats();
        });
  }

  @Override
  public Values reduceInstances(Reduction function) {
    return new OnnxValues(function == Reduction.SUM ? wire.doubles().sum(2).floats() : wire.max(2));
  }

  @Override
  public Values reduceChannels(Reduction function) {
    return new OnnxValues(function == Reduction.SUM ? wire.sum(1) : wire.max(1));
  }

  @Override
  public Values transform(Values matrix, int outputs) {
    return new OnnxValues(wire(matrix).apply("MatMul", wire));
  }

  @Override
  public Values slice(int from, int to) {
    return new OnnxValues(wire.slice(1, from, to));
  }

  @Override
  public Values concat(Values other) {
    return new OnnxValues(wire.concat(1, wire(other)));
  }

  @Override
  public Values position() {
    return new OnnxValues(places().expand(wire.size(0), 1, 1));
  }

  /** TopK puts the earlier of equal values first; scattering inverts its order. */
  @Override
  public Values rank(int limit) {
    Wire order =
        wire.graph()
            .node(
                "TopK",
                List.of(wire, wire.size(2)),
                Map.of("axis", 2),
                DataType.FLOAT,
                DataType.INT64)
            .get(1);
    Wire ranks = places().atMost(limit).expand(wire.size(0), wire.size(1), 1);
    return new OnnxValues(ranks.apply("ScatterElements", Map.of("axis", 2), order, ranks));
  }

  @Override
  public Values stack(List<Values> parts) {
    return new OnnxValues(Wire.concat(2, parts.stream().map(OnnxValues::wire).toList()));
  }

  @Override
  public Values scan(int channels, BinaryOperator<Values> step) {
    Wire zeros = wire.like(0).expand(wire.size(0), channels, 1);
    Wire steps = wire.transpose(2, 0, 1).reshape(0, 0, 0, 1);
    Wire states =
        wire.graph()
            .scan(
                zeros,
                3,
                steps,
                (state, x) -> wire(step.apply(new OnnxValues(state), new OnnxValues(x))));
    return new OnnxValues(states.reshape(0, 0, channels).transpose(1, 2, 0));
  }

  static Wire wire(Values values) {
    return ((OnnxValues) values).wire;
  }

  private Wire places() {
    return wire.size(2).range().floats().reshape(1, 1, -1);
  }
}

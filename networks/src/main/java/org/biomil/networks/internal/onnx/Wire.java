package org.biomil.networks.internal.onnx;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import onnx.Onnx.TensorProto.DataType;

/**
 * A tensor in an {@link OnnxGraph}. Arithmetic broadcasts as in NumPy. An operand is another wire,
 * which is cast to this one's type, or a number. A single number, such as a size, is a vector of
 * one. Axes count from 0: ONNX Runtime 1.20 reduces an empty tensor wrongly along a negative one.
 */
public record Wire(OnnxGraph graph, String name, DataType type) {
  /** An ONNX operator without attributes whose result has this type. */
  public Wire apply(String operator, Wire... more) {
    return apply(operator, Map.of(), more);
  }

  /** An ONNX operator whose attributes are whole numbers or lists of them. */
  public Wire apply(String operator, Map<String, ?> attributes, Wire... more) {
    return apply(operator, type, attributes, more);
  }

  private Wire apply(String operator, DataType result, Map<String, ?> attributes, Wire... more) {
    List<Wire> inputs = new ArrayList<>(List.of(more));
    inputs.add(0, this);
    return graph.node(operator, inputs, attributes, result).get(0);
  }

  /** The sum. */
  public Wire plus(Object operand) {
    return apply("Add", like(operand));
  }

  /** The difference. */
  public Wire minus(Object operand) {
    return apply("Sub", like(operand));
  }

  /** The product, element by element. */
  public Wire times(Object operand) {
    return apply("Mul", like(operand));
  }

  /** The quotient; of whole numbers, rounded toward zero. */
  public Wire over(Object operand) {
    return apply("Div", like(operand));
  }

  /** The greater of the two. */
  public Wire atLeast(Object operand) {
    return apply("Max", like(operand));
  }

  /** The lesser of the two. */
  public Wire atMost(Object operand) {
    return apply("Min", like(operand));
  }

  /** The nearest value from {@code low} to {@code high}. */
  public Wire clip(Object low, Object high) {
    return atLeast(low).atMost(high);
  }

  /** The magnitude. */
  public Wire abs() {
    return apply("Abs");
  }

  /** The square. */
  public Wire squared() {
    return times(this);
  }

  /** The square root. */
  public Wire sqrt() {
    return apply("Sqrt");
  }

  /** The natural logarithm. */
  public Wire log() {
    return apply("Log");
  }

  /** {@link Math#round(double)} of what is not negative. */
  public Wire rounded() {
    return plus(0.5).longs();
  }

  /** Booleans: whether the two are equal. */
  public Wire equalTo(Object operand) {
    return apply("Equal", DataType.BOOL, Map.of(), like(operand));
  }

  /** Booleans: whether this is the greater or equal; false for NaN. */
  public Wire notBelow(Object operand) {
    return apply("GreaterOrEqual", DataType.BOOL, Map.of(), like(operand));
  }

  /** Booleans: whether this is the lesser or equal; false for NaN. */
  public Wire notAbove(Object operand) {
    return apply("LessOrEqual", DataType.BOOL, Map.of(), like(operand));
  }

  /** Of booleans, whether both hold. */
  public Wire and(Wire other) {
    return apply("And", other);
  }

  /** Of booleans, whether either holds. */
  public Wire or(Wire other) {
    return apply("Or", other);
  }

  /** Of booleans, the opposite. */
  public Wire not() {
    return apply("Not");
  }

  /** Of booleans, {@code this ? yes : no} as doubles. */
  public Wire choose(double yes, double no) {
    return graph.doubles(yes).where(this, no);
  }

  /** Booleans: whether this is the greater. */
  public Wire above(Object operand) {
    return apply("Greater", DataType.BOOL, Map.of(), like(operand));
  }

  /** Booleans: whether this is the lesser. */
  public Wire below(Object operand) {
    return apply("Less", DataType.BOOL, Map.of(), like(operand));
  }

  /** Booleans: whether this is NaN. */
  public Wire isMissing() {
    return floats().apply("IsNaN", DataType.BOOL, Map.of());
  }

  /** This where {@code condition} holds, and {@code otherwise} elsewhere. */
  public Wire where(Wire condition, Object otherwise) {
    return condition.apply("Where", type, Map.of(), this, like(otherwise));
  }

  /** {@code 1 / (1 + e^-x)}. Unlike ONNX Runtime's own, it keeps the digits of small results. */
  public Wire sigmoid() {
    return like(1).over(apply("Neg").apply("Exp").plus(1));
  }

  /** The sum along an axis, which remains with size 1. */
  public Wire sum(int axis) {
    return apply("ReduceSum", graph.longs(axis));
  }

  /** The mean along an axis, which remains with size 1. */
  public Wire mean(int axis) {
    return apply("ReduceMean", Map.of("axes", List.of(axis)));
  }

  /** The maximum along an axis, which remains with size 1. */
  public Wire max(int axis) {
    return apply("ReduceMax", Map.of("axes", List.of(axis)));
  }

  /** The minimum along an axis, which remains with size 1. */
  public Wire min(int axis) {
    return apply("ReduceMin", Map.of("axes", List.of(axis)));
  }

  /** The running sum along the first axis. */
  public Wire cumSum() {
    return apply("CumSum", graph.constant(DataType.INT64, new double[] {0}));
  }

  /** The values in ascending order along an axis. */
  public Wire sorted(int axis) {
    return ascending(axis).get(0);
  }

  /** The positions of a vector's values in ascending order; of equal ones, the earlier first. */
  public Wire order() {
    return ascending(0).get(1);
  }

  private List<Wire> ascending(int axis) {
    return graph.node(
        "TopK",
        List.of(this, size(axis)),
        Map.of("axis", axis, "largest", 0),
        type,
        DataType.INT64);
  }

  /** The size of an axis, as a vector of one whole number. */
  public Wire size(int axis) {
    return apply("Shape", DataType.INT64, Map.of("start", axis, "end", axis + 1));
  }

  /** The vector from 0 up to this vector's one whole number. */
  public Wire range() {
    return like(0).apply("Range", apply("Squeeze"), like(1));
  }

  /** The positions along the first axis. */
  public Wire indices() {
    return size(0).range();
  }

  /** The same values with a new axis of size 1. */
  public Wire unsqueeze(int axis) {
    return apply("Unsqueeze", graph.longs(axis));
  }

  /** The same values without an axis of size 1. */
  public Wire squeeze(int axis) {
    return apply("Squeeze", graph.longs(axis));
  }

  /** A vector as a matrix of one column, which broadcasts against a row. */
  public Wire column() {
    return unsqueeze(1);
  }

  /** The same values with other sizes: wires, numbers, 0 to keep one, or -1 for what is left. */
  public Wire reshape(Object... sizes) {
    return apply("Reshape", vector(sizes));
  }

  /** The values broadcast with these sizes. */
  public Wire expand(Object... sizes) {
    return apply("Expand", vector(sizes));
  }

  /** The axes in this order. */
  public Wire transpose(Integer... axes) {
    return apply("Transpose", Map.of("perm", List.of(axes)));
  }

  /** Positions {@code from} up to {@code to} of an axis. */
  public Wire slice(int axis, Object from, Object to) {
    return apply("Slice", vector(from), vector(to), graph.longs(axis));
  }

  /** An axis replaced by the axes of {@code indices}, which pick from it. */
  public Wire gather(int axis, Wire indices) {
    return apply("Gather", Map.of("axis", axis), indices);
  }

  /** Everything along the first axis from position {@code first} on. */
  public Wire from(Object first) {
    return slice(0, first, Integer.MAX_VALUE);
  }

  /** The vector with one more value at its end. */
  public Wire append(Object value) {
    return concat(0, like(value).reshape(1));
  }

  /** {@link #gather} in which the end values continue outwards. */
  public Wire at(int axis, Wire indices) {
    return gather(axis, indices.clip(0, size(axis).minus(1)));
  }

  /** Likewise along the first axis. */
  public Wire at(Wire indices) {
    return at(0, indices);
  }

  /** Along an axis, for each place on the others, the values at its own {@code indices}. */
  public Wire pick(int axis, Wire indices) {
    return apply("GatherElements", Map.of("axis", axis), indices);
  }

  /** The positions along an axis at which a vector of booleans holds. */
  public Wire select(int axis, Wire condition) {
    return apply("Compress", Map.of("axis", axis), condition);
  }

  /** Where along an axis the first maximum lies; the axis remains with size 1. */
  public Wire argMax(int axis) {
    return apply("ArgMax", DataType.INT64, Map.of("axis", axis));
  }

  /** This and then {@code more} along an axis. */
  public Wire concat(int axis, Wire... more) {
    return apply("Concat", Map.of("axis", axis), more);
  }

  /** {@code parts} one after another along an axis. */
  public static Wire concat(int axis, List<Wire> parts) {
    return parts.size() == 1
        ? parts.get(0)
        : parts.get(0).concat(axis, parts.stream().skip(1).toArray(Wire[]::new));
  }

  /** Zeros after the end of an axis of this tensor of rank 3; a negative count cuts. */
  public Wire padEnd(int axis, Object count) {
    Object[] pads = {0, 0, 0, 0, 0, 0};
    pads[3 + axis] = count;
    return apply("Pad", vector(pads));
  }

  /** As floats. */
  public Wire floats() {
    return cast(DataType.FLOAT);
  }

  /** As doubles. */
  public Wire doubles() {
    return cast(DataType.DOUBLE);
  }

  /** As whole numbers, rounded toward zero. */
  public Wire longs() {
    return cast(DataType.INT64);
  }

  /** A constant of this type, in row-major order. */
  public Wire constant(double[] values, long... shape) {
    return graph.constant(type, values, shape);
  }

  /** A wire or a number in this type. */
  public Wire like(Object operand) {
    return operand instanceof Wire wire
        ? wire.cast(type)
        : constant(new double[] {((Number) operand).doubleValue()});
  }

  private Wire cast(DataType to) {
    return to == type ? this : apply("Cast", to, Map.of("to", to.getNumber()));
  }

  private Wire vector(Object... items) {
    if (Arrays.stream(items).allMatch(Number.class::isInstance)) {
      return graph.longs(
          Arrays.stream(items).mapToLong(item -> ((Number) item).longValue()).toArray());
    }
    return concat(
        0,
        Arrays.stream(items).map(item -> item instanceof Wire wire ? wire : vector(item)).toList());
  }
}

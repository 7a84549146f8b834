package org.biomil.networks.internal.onnx;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import onnx.Onnx.AttributeProto;
import onnx.Onnx.AttributeProto.AttributeType;
import onnx.Onnx.GraphProto;
import onnx.Onnx.ModelProto;
import onnx.Onnx.NodeProto;
import onnx.Onnx.TensorProto;
import onnx.Onnx.TensorProto.DataType;
import onnx.Onnx.ValueInfoProto;
import org.nd4j.shade.protobuf.ByteString;

/** An ONNX model under construction. */
public final class OnnxGraph {
  private static final int OPSET = 17;
  private static final int IR_VERSION = 8;

  private final GraphProto.Builder root = GraphProto.newBuilder().setName("biomil");
  private final Map<String, String> metadata = new LinkedHashMap<>();
  private final Map<TensorProto, Wire> constants = new HashMap<>();
  private final Map<String, Object> fixedSizes = new HashMap<>();
  private Map<List<?>, List<Wire>> inScope = new HashMap<>();
  private GraphProto.Builder current = root;
  private int names;

  /** Declares an input. A size is a number, or the name of one that may vary. */
  public Wire input(String name, DataType type, String doc, Object... sizes) {
    root.addInput(describe(name, type, sizes).setDocString(doc));
    return new Wire(this, name, type);
  }

  /** Declares an output of texts or else of floats, with sizes as for {@link #input}. */
  public void output(String name, Wire value, String doc, Object... sizes) {
    Wire result = value.type() == DataType.STRING ? value : value.floats();
    root.addNode(
        NodeProto.newBuilder().setOpType("Identity").addInput(result.name()).addOutput(name));
    root.addOutput(describe(name, result.type(), sizes).setDocString(doc));
  }

  /** Gives a named size one value in the inputs and outputs that are declared from now on. */
  public void fixSize(String name, int size) {
    fixedSizes.put(name, size);
  }

  /** Adds an entry to the model's metadata. */
  public void note(String key, String value) {
    metadata.put(key, value);
  }

  /** Values in row-major order. Equal constants are stored once. */
  public Wire constant(DataType type, double[] values, long... shape) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * (type == DataType.FLOAT ? 4 : 8));
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    for (double value : values) {
      switch (type) {
        case FLOAT -> bytes.putFloat((float) value);
        case DOUBLE -> bytes.putDouble(value);
        case INT64 -> bytes.putLong((long) value);
        default -> throw new IllegalArgumentException("expected a type of number, found " + type);
      }
    }
    TensorProto.Builder tensor =
        TensorProto.newBuilder().setRawData(ByteString.copyFrom(bytes.array()));
    Arrays.stream(shape).forEach(tensor::addDims);
    return store(tensor, type);
  }

  /** A vector of doubles. */
  public Wire doubles(double... values) {
    return constant(DataType.DOUBLE, values, values.length);
  }

  /** A vector of texts. */
  public Wire strings(List<String> texts) {
    TensorProto.Builder tensor = TensorProto.newBuilder().addDims(texts.size());
    texts.forEach(text -> tensor.addStringData(ByteString.copyFromUtf8(text)));
    return store(tensor, DataType.STRING);
  }

  /** Doubles that are all zero, with sizes that are wires or numbers. */
  public Wire zeros(Object... sizes) {
    return doubles(0).expand(sizes);
  }

  /** A vector of whole numbers. */
  public Wire longs(long... values) {
    return constant(
        DataType.INT64, Arrays.stream(values).asDoubleStream().toArray(), values.length);
  }

  /** The file's bytes. */
  public byte[] toBytes(String version) {
    ModelProto.Builder model =
        ModelProto.newBuilder()
            .setIrVersion(IR_VERSION)
            .setProducerName("biomil")
            .setProducerVersion(version)
            .setGraph(root);
    model.addOpsetImportBuilder().setDomain("").setVersion(OPSET);
    metadata.forEach((key, value) -> model.addMetadataPropsBuilder().setKey(key).setValue(value));
    return model.build().toByteArray();
  }

  /**
   * {@code value}, from a node that fails with {@code message} as its name unless the one boolean
   * {@code condition} holds.
   */
  public Wire require(Wire condition, String message, Wire value) {
    List<Wire> inputs = List.of(value.unsqueeze(0), condition.not().longs().squeeze(0));
    return add("Gather", message, inputs, Map.of(), value.type()).get(0);
  }

  /** Adds a node, unless its graph has an equal one, and returns its outputs, of {@code types}. */
  List<Wire> node(
      String operator, List<Wire> inputs, Map<String, ?> attributes, DataType... types) {
    return inScope.computeIfAbsent(
        List.of(operator, inputs, attributes),
        unused -> add(operator, operator + names++, inputs, attributes, types));
  }

  /**
   * Runs {@code state = step(state, x)} along the first axis of {@code xs}; gives every state. A
   * state is a matrix.
   */
  Wire scan(Wire initial, Wire xs, BinaryOperator<Wire> step) {
    return scan(initial, 2, xs, step);
  }

  /** Likewise for states of any rank, which ONNX Runtime needs and cannot infer inside a loop. */
  Wire scan(Wire initial, int rank, Wire xs, BinaryOperator<Wire> step) {
    Wire state = fresh(initial.type());
    Wire x = fresh(xs.type());
    GraphProto.Builder body =
        subgraph(List.of(state, x), () -> Collections.nCopies(2, step.apply(state, x)));
    for (ValueInfoProto.Builder output : body.getOutputBuilderList()) {
      var shape = output.getTypeBuilder().getTensorTypeBuilder().getShapeBuilder();
      IntStream.range(0, rank).forEach(axis -> shape.addDimBuilder());
    }
    Map<String, Object> attributes = Map.of("body", body.build(), "num_scan_inputs", 1);
    return node("Scan", List.of(initial, xs), attributes, state.type(), state.type()).get(1);
  }

  /** Appends {@code parts(i)} to {@code initial} along an axis, for each i below {@code count}. */
  public List<Wire> append(
      Wire count, int axis, List<Wire> initial, Function<Wire, List<Wire>> parts) {
    return loop(
        count,
        initial,
        (index, before) -> {
          List<Wire> added = parts.apply(index);
          return IntStream.range(0, before.size())
              .mapToObj(p -> before.get(p).concat(axis, added.get(p)))
              .toList();
        });
  }

  /** The last of {@code state = step(i, state)}, for each i below {@code count}. */
  public List<Wire> loop(
      Wire count, List<Wire> initial, BiFunction<Wire, List<Wire>, List<Wire>> step) {
    return loop(count, state -> longs(1).above(0), initial, step);
  }

  /** Likewise, but only while the one boolean {@code going(state)} holds. */
  public List<Wire> loop(
      Wire count,
      Function<List<Wire>, Wire> going,
      List<Wire> initial,
      BiFunction<Wire, List<Wire>, List<Wire>> step) {
    Wire index = fresh(DataType.INT64);
    List<Wire> state = initial.stream().map(wire -> fresh(wire.type())).toList();
    GraphProto.Builder body =
        subgraph(
            joined(List.of(index, fresh(DataType.BOOL)), state),
            () -> {
              List<Wire> next = step.apply(index.reshape(1), state);
              return joined(List.of(going.apply(next).reshape()), next);
            });
    for (ValueInfoProto.Builder scalar :
        List.of(body.getInputBuilder(0), body.getInputBuilder(1), body.getOutputBuilder(0))) {
      scalar.getTypeBuilder().getTensorTypeBuilder().getShapeBuilder();
    }
    return node(
        "Loop",
        joined(List.of(count.reshape(), going.apply(initial).reshape()), initial),
        Map.of("body", body.build()),
        initial.stream().map(Wire::type).toArray(DataType[]::new));
  }

  /** The nodes that {@code outputs} adds, which may use every wire made before. */
  private GraphProto.Builder subgraph(List<Wire> inputs, Supplier<List<Wire>> outputs) {
    GraphProto.Builder outer = current;
    Map<List<?>, List<Wire>> outerScope = inScope;
    GraphProto.Builder body = GraphProto.newBuilder().setName("body" + names++);
    current = body;
    inScope = new HashMap<>();
    inputs.forEach(input -> body.addInput(typed(input.name(), input.type())));
    for (Wire output : outputs.get()) {
      Wire copy =
          add("Identity", "Identity" + names++, List.of(output), Map.of(), output.type()).get(0);
      body.addOutput(typed(copy.name(), copy.type()));
    }
    current = outer;
    inScope = outerScope;
    return body;
  }

  private List<Wire> add(
      String operator,
      String name,
      List<Wire> inputs,
      Map<String, ?> attributes,
      DataType... types) {
    NodeProto.Builder node = NodeProto.newBuilder().setOpType(operator).setName(name);
    inputs.forEach(input -> node.addInput(input.name()));
    new TreeMap<>(attributes)
        .forEach((key, value) -> node.addAttribute(attribute(value).setName(key)));
    List<Wire> outputs = Arrays.stream(types).map(this::fresh).toList();
    outputs.forEach(output -> node.addOutput(output.name()));
    current.addNode(node);
    return outputs;
  }

  private Wire store(TensorProto.Builder tensor, DataType type) {
    return constants.computeIfAbsent(
        tensor.setDataType(type.getNumber()).build(),
        unnamed -> {
          String name = "c" + names++;
          root.addInitializer(tensor.setName(name));
          return new Wire(this, name, type);
        });
  }

  private static List<Wire> joined(List<Wire> first, List<Wire> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private Wire fresh(DataType type) {
    return new Wire(this, "v" + names++, type);
  }

  private static AttributeProto.Builder attribute(Object value) {
    AttributeProto.Builder attribute = AttributeProto.newBuilder();
    if (value instanceof GraphProto graph) {
      return attribute.setType(AttributeType.GRAPH).setG(graph);
    } else if (value instanceof List<?> list) {
      list.forEach(item -> attribute.addInts(((Number) item).longValue()));
      return attribute.setType(AttributeType.INTS);
    }
    return attribute.setType(AttributeType.INT).setI(((Number) value).longValue());
  }

  private static ValueInfoProto.Builder typed(String name, DataType type) {
    ValueInfoProto.Builder info = ValueInfoProto.newBuilder().setName(name);
    info.getTypeBuilder().getTensorTypeBuilder().setElemType(type.getNumber());
    return info;
  }

  private ValueInfoProto.Builder describe(String name, DataType type, Object... sizes) {
    ValueInfoProto.Builder info = typed(name, type);
    var shape = info.getTypeBuilder().getTensorTypeBuilder().getShapeBuilder();
    for (Object size : sizes) {
      if (fixedSizes.getOrDefault(size.toString(), size) instanceof Number number) {
        shape.addDimBuilder().setDimValue(number.longValue());
      } else {
        shape.addDimBuilder().setDimParam(size.toString());
      }
    }
    return info;
  }
}

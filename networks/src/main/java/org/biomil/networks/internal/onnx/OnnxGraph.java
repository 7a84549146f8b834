package org.biomil.networks.internal.onnx;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;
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
  private GraphProto.Builder current = root;
  private int names;

  /** Declares an input. A size is a number, or the name of one that may vary. */
  public Wire input(String name, DataType type, String doc, Object... sizes) {
    root.addInput(describe(name, type, sizes).setDocString(doc));
    return new Wire(this, name, type);
  }

  /** Declares an output of floats, with sizes as for {@link #input}. */
  public void output(String name, Wire value, String doc, Object... sizes) {
    Wire floats = value.floats();
    root.addNode(
        NodeProto.newBuilder().setOpType("Identity").addInput(floats.name()).addOutput(name));
    root.addOutput(describe(name, DataType.FLOAT, sizes).setDocString(doc));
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
        TensorProto.newBuilder()
            .setDataType(type.getNumber())
            .setRawData(ByteString.copyFrom(bytes.array()));
    Arrays.stream(shape).forEach(tensor::addDims);
    return constants.computeIfAbsent(
        tensor.build(),
        unnamed -> {
          String name = "c" + names++;
          root.addInitializer(tensor.setName(name));
          return new Wire(this, name, type);
        });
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

  /** Adds a node, and returns its outputs, which have {@code types}. */
  List<Wire> node(
      String operator, List<Wire> inputs, Map<String, ?> attributes, DataType... types) {
    NodeProto.Builder node = NodeProto.newBuilder().setOpType(operator).setName(operator + names++);
    inputs.forEach(input -> node.addInput(input.name()));
    new TreeMap<>(attributes)
        .forEach((name, value) -> node.addAttribute(attribute(value).setName(name)));
    List<Wire> outputs = Arrays.stream(types).map(this::fresh).toList();
    outputs.forEach(output -> node.addOutput(output.name()));
    current.addNode(node);
    return outputs;
  }

  /** Runs {@code state = step(state, x)} along the first axis of {@code xs}; gives every state. */
  Wire scan(Wire initial, Wire xs, BinaryOperator<Wire> step) {
    GraphProto.Builder outer = current;
    GraphProto.Builder body = GraphProto.newBuilder().setName("step" + names++);
    current = body;
    Wire state = fresh(initial.type());
    Wire x = fresh(xs.type());
    Wire next = step.apply(state, x);
    for (Wire input : List.of(state, x)) {
      body.addInput(typed(input.name(), input.type()));
    }
    for (Wire output : List.of(next.apply("Identity"), next.apply("Identity"))) {
      body.addOutput(typed(output.name(), output.type()));
    }
    current = outer;
    Map<String, Object> attributes = Map.of("body", body.build(), "num_scan_inputs", 1);
    return node("Scan", List.of(initial, xs), attributes, next.type(), next.type()).get(1);
  }

  /** Appends {@code parts(i)} to {@code initial} along an axis, for each i below {@code count}. */
  public List<Wire> append(
      Wire count, int axis, List<Wire> initial, Function<Wire, List<Wire>> parts) {
    GraphProto.Builder outer = current;
    GraphProto.Builder body = GraphProto.newBuilder().setName("loop" + names++);
    current = body;
    Wire index = fresh(DataType.INT64);
    Wire going = fresh(DataType.BOOL);
    body.addInput(describe(index.name(), DataType.INT64))
        .addInput(describe(going.name(), DataType.BOOL));
    body.addOutput(describe(going.apply("Identity").name(), DataType.BOOL));
    for (Wire part : parts.apply(index.reshape(1))) {
      Wire before = fresh(part.type());
      body.addInput(typed(before.name(), part.type()));
      body.addOutput(typed(before.concat(axis, part).name(), part.type()));
    }
    current = outer;
    List<Wire> inputs = new ArrayList<>(List.of(count.apply("Squeeze"), count.like(1).above(0)));
    inputs.addAll(initial);
    return node(
        "Loop",
        inputs,
        Map.of("body", body.build()),
        initial.stream().map(Wire::type).toArray(DataType[]::new));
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

  private static ValueInfoProto.Builder describe(String name, DataType type, Object... sizes) {
    ValueInfoProto.Builder info = typed(name, type);
    var shape = info.getTypeBuilder().getTensorTypeBuilder().getShapeBuilder();
    for (Object size : sizes) {
      if (size instanceof Number number) {
        shape.addDimBuilder().setDimValue(number.longValue());
      } else {
        shape.addDimBuilder().setDimParam(size.toString());
      }
    }
    return info;
  }
}

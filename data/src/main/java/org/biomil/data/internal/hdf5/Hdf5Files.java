package org.biomil.data.internal.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.arrays.ArraySignals;
import org.biomil.data.internal.arrays.Variables;
import org.biomil.data.internal.signals.ByteSource;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.ChannelHeading;
import org.biomil.data.internal.signals.DecodedFile;
import org.biomil.data.internal.signals.NumberType;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.signals.StoredRecording;
import org.biomil.data.internal.table.TextFiles;

/** Lists the datasets and attributes of an HDF5 file as variables. Links are never followed. */
public final class Hdf5Files {
  private static final int MAX_DEPTH = 32;
  private static final int MAX_OBJECTS = 100_000;
  private static final int MAX_SMALL_BYTES = 1 << 16;

  /** Where MATLAB keeps the contents of cell arrays. */
  private static final String CELLS = "#refs#";

  private final Hdf5Access access;
  private final Path file;
  private final Variables variables = new Variables(new ArrayList<>(), new ArrayList<>());
  private final Set<Long> seen = new HashSet<>();
  private final Map<Long, Dataset> cells = new HashMap<>();
  private final boolean matlab;
  private long unpacked;

  private Hdf5Files(Path file) {
    this.file = file;
    access = new Hdf5Access(file);
    matlab = TextFiles.start(file).startsWith("MATLAB");
  }

  /** Opens {@code file}; compressed datasets are unpacked once, to a temporary file if large. */
  public static StoredRecording open(Path file, ReadOptions options) {
    Hdf5Files content = new Hdf5Files(file);
    Variables variables = content.access.guarded(content::list);
    return ArraySignals.open(file, content.matlab ? "MAT v7.3" : "HDF5", variables, options);
  }

  private Variables list() {
    HdfFile root = access.open();
    if (matlab && root.getChildren().get(CELLS) instanceof Group group) {
      for (Node cell : group) {
        if (!cell.isLink() && cell instanceof Dataset dataset) {
          cells.put(dataset.getAddress(), dataset);
        }
      }
    }
    seen.add(root.getAddress());
    group(root, Variables.TOP, 0);
    return variables;
  }

  private void group(Group group, String scope, int depth) {
    SignalLimits.within(file, "depth of nesting", depth, 0, MAX_DEPTH);
    if (group.getAttributes().containsKey("pandas_type")) {
      throw new BadInputException(
          file, "is a pandas store, which biomil does not read; save it with to_csv");
    }
    attributes(group, scope);
    for (Node node : group) {
      if (node.isLink() || node.getName().startsWith("#") || !seen.add(node.getAddress())) {
        continue;
      }
      SignalLimits.within(file, "objects", seen.size(), 0, MAX_OBJECTS);
      // As in older MAT files, the fields of structures count as variables.
      String inside = matlab ? scope : scope + node.getName() + "/";
      if (node instanceof Group child) {
        group(child, inside, depth + 1);
      } else if (node instanceof Dataset dataset && !dataset.isEmpty()) {
        dataset(dataset, scope, dataset.getName());
        attributes(dataset, inside);
      }
    }
  }

  private void attributes(Node node, String scope) {
    for (Attribute attribute : matlab ? List.<Attribute>of() : node.getAttributes().values()) {
      if (attribute.isEmpty() || attribute.getSizeInBytes() > MAX_SMALL_BYTES) {
        continue;
      }
      DataType type = attribute.getDataType();
      if (attribute.getJavaType() == String.class) {
        texts(attribute.getData(), scope, attribute.getName());
      } else if (numberType(type).isPresent()
          && (attribute.getSize() == 1 || ChannelHeading.of(attribute.getName()).isRate())) {
        Series values =
            new Series(
                held(attribute.getBuffer(), attribute.getSizeInBytes()),
                numberType(type).get(),
                order(type),
                0,
                1,
                attribute.getSize());
        variables
            .arrays()
            .add(
                new Variables.Array(
                    scope, attribute.getName(), List.of(attribute.getSize()), false, () -> values));
      }
    }
  }

  private void dataset(Dataset dataset, String scope, String name) {
    boolean small = dataset.getSizeInBytes() <= MAX_SMALL_BYTES;
    Attribute kind = matlab ? dataset.getAttribute("MATLAB_class") : null;
    String matlabClass = kind == null ? "" : String.valueOf(kind.getData());
    if (matlab
        && (dataset.getAttribute("MATLAB_empty") != null
            || dataset.getAttribute("MATLAB_object_decode") != null
            || dataset.isCompound())) {
      return;
    }
    if (dataset.getDataType() instanceof Reference) {
      for (long address : small ? (long[]) dataset.getDataFlat() : new long[0]) {
        Dataset cell = cells.remove(address);
        if (cell != null && !(cell.getDataType() instanceof Reference)) {
          dataset(cell, scope, name);
        }
      }
    } else if (matlabClass.equals("char") || dataset.getJavaType() == String.class) {
      if (small && matlab) {
        characters(dataset, name);
      } else if (small) {
        texts(dataset.getData(), scope, name);
      }
    } else {
      numbers(dataset, scope, name);
    }
  }

  private void numbers(Dataset dataset, String scope, String name) {
    DataType type = dataset.getDataType();
    Map<String, DataType> fields = new LinkedHashMap<>();
    Map<String, Integer> offsets = new HashMap<>();
    if (type instanceof CompoundDataType compound && dataset.getDimensions().length == 1) {
      for (CompoundDataType.CompoundDataMember member : compound.getMembers()) {
        fields.put(member.getName(), member.getDataType());
        offsets.put(member.getName(), member.getOffset());
      }
    } else {
      fields.put(name, type);
    }
    fields.values().removeIf(field -> numberType(field).isEmpty());
    if (fields.isEmpty()) {
      return;
    }
    List<Long> sizes =
        new ArrayList<>(Arrays.stream(dataset.getDimensionsAsLong()).boxed().toList());
    double bytes =
        sizes.stream()
            .mapToDouble(size -> size < 0 ? Double.POSITIVE_INFINITY : (double) size)
            .reduce(type.getSize(), (a, b) -> a * b);
    ByteSource source = source(dataset, (long) Math.min(bytes, 0x1p60));
    boolean transposed = dataset instanceof ChunkedDataset && Hdf5Chunks.transposes(sizes);
    if (matlab) {
      Collections.reverse(sizes);
    }
    long count = dataset.getSize();
    fields.forEach(
        (field, fieldType) -> {
          NumberType number = numberType(fieldType).orElseThrow();
          int offset =
              (int)
                  SignalLimits.within(
                      file,
                      "offset of a field",
                      offsets.getOrDefault(field, 0),
                      0,
                      type.getSize() - number.bytes());
          Series values =
              new Series(
                  offsets.isEmpty()
                      ? source
                      : field(source, type.getSize(), offset, number.bytes()),
                  number,
                  order(fieldType),
                  0,
                  1,
                  count);
          variables
              .arrays()
              .add(
                  new Variables.Array(
                      offsets.isEmpty() ? scope : scope + name + "/",
                      field,
                      sizes,
                      matlab != transposed,
                      () -> unpacked(values)));
        });
  }

  /** Faults and limits show when a file is opened, and not in the middle of some work. */
  private static Series unpacked(Series values) {
    values.head(1);
    return values;
  }

  private ByteSource source(Dataset dataset, long bytes) {
    if (dataset instanceof ChunkedDataset chunked) {
      Hdf5Chunks chunks = new Hdf5Chunks(file, chunked);
      return ByteSource.lazy(() -> unpack(chunks));
    }
    if (dataset instanceof ContiguousDataset contiguous) {
      long start = contiguous.getDataAddress() + dataset.getHdfFile().getUserBlockSize();
      if (start < 0 || start > access.size - bytes) {
        throw Bytes.truncated(file, start + bytes);
      }
      return (position, length) -> Bytes.read(file, start + position, length);
    }
    return held(((DatasetBase) dataset).getDataBuffer(), bytes);
  }

  private DecodedFile unpack(Hdf5Chunks chunks) {
    synchronized (access) {
      unpacked += access.guarded(chunks::bytes);
      SignalLimits.within(
          file, "unpacked size in bytes", unpacked, 0, SignalLimits.unpacked(access.size));
    }
    return new DecodedFile(file, out -> access.guarded(() -> chunks.writeTo(out)));
  }

  /** One field of each record in {@code records}. */
  private static ByteSource field(ByteSource records, int recordBytes, int offset, int bytes) {
    return (position, length) -> {
      byte[] picked = new byte[length];
      int perRead = Math.max(1, Bytes.CHUNK / recordBytes);
      for (int done = 0; done < length / bytes; done += perRead) {
        int count = Math.min(perRead, length / bytes - done);
        byte[] whole = records.read((position / bytes + done) * recordBytes, count * recordBytes);
        for (int i = 0; i < count; i++) {
          System.arraycopy(whole, i * recordBytes + offset, picked, (done + i) * bytes, bytes);
        }
      }
      return picked;
    };
  }

  private ByteSource held(ByteBuffer buffer, long size) {
    byte[] bytes =
        new byte[(int) SignalLimits.within(file, "size of a value", size, 0, buffer.remaining())];
    buffer.duplicate().get(bytes);
    return (position, length) -> Arrays.copyOfRange(bytes, (int) position, (int) position + length);
  }

  /** MATLAB's character arrays hold one text in each column. */
  private void characters(Dataset dataset, String name) {
    int[] codes = (int[]) dataset.getDataFlat();
    int[] sizes = dataset.getDimensions();
    int count = sizes[sizes.length - 1];
    for (int text = 0; text < Math.min(count, codes.length); text++) {
      StringBuilder value = new StringBuilder();
      for (int i = text; i < codes.length; i += count) {
        value.append((char) codes[i]);
      }
      texts(value.toString(), Variables.TOP, name);
    }
  }

  private void texts(Object data, String scope, String name) {
    if (data instanceof Object[] items) {
      Arrays.stream(items).forEach(item -> texts(item, scope, name));
    } else if (variables.texts().size() < MAX_OBJECTS) {
      variables.texts().add(new Variables.Text(scope, name, String.valueOf(data).trim()));
    }
  }

  private static ByteOrder order(DataType type) {
    return ((OrderedDataType) type).getByteOrder();
  }

  private static Optional<NumberType> numberType(DataType type) {
    String kind =
        type instanceof FloatingPoint
            ? "FLOAT"
            : type instanceof FixedPoint whole ? (whole.isSigned() ? "INT" : "UINT") : "";
    return Arrays.stream(NumberType.values())
        .filter(number -> number.name().equals(kind + Byte.SIZE * type.getSize()))
        .findFirst();
  }
}

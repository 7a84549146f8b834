package org.biomil.data.internal.mat;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.arrays.ArraySignals;
import org.biomil.data.internal.arrays.Variables;
import org.biomil.data.internal.mat.MatIndex.Numeric;
import org.biomil.data.internal.signals.ByteSource;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.DecodedFile;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.signals.StoredRecording;

/** Reads a MAT file as a recording. Structure fields count as variables. */
public final class MatSignals {
  private final Path file;
  private final MatIndex index;
  private final Map<Long, ByteSource> sources = new HashMap<>();

  private MatSignals(Path file) {
    this.file = file;
    index = MatIndex.of(file);
  }

  /** Opens {@code file}; compressed variables are unpacked once, to a temporary file if large. */
  public static StoredRecording open(Path file, ReadOptions options) {
    MatSignals mat = new MatSignals(file);
    Variables variables =
        new Variables(
            mat.index.numerics().stream()
                .map(
                    a ->
                        new Variables.Array(
                            Variables.TOP, a.name(), a.sizes(), true, () -> mat.series(a)))
                .toList(),
            mat.index.texts().stream()
                .map(text -> new Variables.Text(Variables.TOP, text.name(), text.value()))
                .toList());
    return ArraySignals.open(file, "MAT v5", variables, options);
  }

  private Series series(Numeric array) {
    ByteSource source = sources.computeIfAbsent(array.packedAt(), this::source);
    return new Series(source, array.type(), index.order(), array.position(), 1, array.count());
  }

  private ByteSource source(long packedAt) {
    if (packedAt < 0) {
      return ByteSource.of(file);
    }
    long end =
        index.numerics().stream()
            .filter(a -> a.packedAt() == packedAt)
            .mapToLong(a -> a.position() + a.count() * a.type().bytes())
            .max()
            .orElse(0);
    Path path = file;
    return new DecodedFile(
        path,
        out -> {
          try (InputStream in = MatIndex.unpack(path, packedAt)) {
            Bytes.copy(in, out, end);
            // Reaching the end of the stream is what tests its checksum.
            in.readNBytes(Bytes.CHUNK);
          }
        });
  }
}

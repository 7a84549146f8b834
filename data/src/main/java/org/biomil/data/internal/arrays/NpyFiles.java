package org.biomil.data.internal.arrays;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.ByteSource;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.DecodedFile;
import org.biomil.data.internal.signals.NumberType;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.signals.StoredRecording;
import org.biomil.data.internal.table.Table;

/** Reads NumPy's files: one array in a {@code .npy}, or named ones in a {@code .npz}. */
public final class NpyFiles {
  private static final int MAX_ARRAYS = 10_000;
  private static final int MAX_TEXT_BYTES = 1 << 20;
  private static final Pattern TEXT = Pattern.compile("[<>|=]?([US])([1-9]\\d{0,3})");

  private final Path file;
  private final Variables variables = new Variables(new ArrayList<>(), new ArrayList<>());
  private long unpacked;

  private NpyFiles(Path file) {
    this.file = file;
  }

  /** Opens one array of one or two dimensions, of which the longer is time. */
  public static StoredRecording open(Path file, ReadOptions options) {
    long size = Bytes.size(file);
    NpyHeader header;
    try (InputStream in = Bytes.stream(file, 0)) {
      header = NpyHeader.read(file, in);
    } catch (IOException e) {
      throw Bytes.unreadable(file, e);
    }
    NumberType type =
        header
            .type()
            .orElseThrow(
                () ->
                    new BadInputException(
                        file, "expected an array of real numbers, found " + header.describe()));
    long count = MatrixShape.of(file, "the array", header.sizes()).size();
    if (size < header.length() + count * type.bytes()) {
      throw Bytes.truncated(file, header.length() + count * type.bytes());
    }
    Series all = new Series(ByteSource.of(file), type, header.order(), header.length(), 1, count);
    Variables.Array array =
        new Variables.Array(Variables.TOP, "", header.sizes(), header.columnMajor(), () -> all);
    return ArraySignals.open(
        file, "NumPy, " + header.descriptor(), new Variables(List.of(array), List.of()), options);
  }

  /** Opens an archive. Its arrays are unpacked when they are needed, and pickles never. */
  public static StoredRecording openArchive(Path file, ReadOptions options) {
    NpyFiles archive = new NpyFiles(file);
    long limit = SignalLimits.unpacked(Bytes.size(file));
    try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
      SignalLimits.within(file, "arrays", zip.size(), 1, MAX_ARRAYS);
      for (ZipEntry entry : Collections.list(zip.entries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          archive.add(entry, in);
        }
        SignalLimits.within(file, "unpacked size in bytes", archive.unpacked, 0, limit);
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(file + ": is damaged or no .npz file: " + e.getMessage(), e);
    }
    return ArraySignals.open(file, "NumPy archive", archive.variables, options);
  }

  private void add(ZipEntry entry, InputStream in) throws IOException {
    String name = entry.getName().replaceFirst("\\.npy$", "");
    NpyHeader header = NpyHeader.read(file, in);
    Matcher text = TEXT.matcher(header.descriptor());
    if (header.type().isPresent()) {
      NumberType type = header.type().get();
      long count = (long) Math.min(header.count(), 0x1p50);
      unpacked += count * type.bytes();
      Series all =
          new Series(
              unpack(entry, header.length() + count * type.bytes()),
              type,
              header.order(),
              header.length(),
              1,
              count);
      variables
          .arrays()
          .add(
              new Variables.Array(
                  Variables.TOP, name, header.sizes(), header.columnMajor(), () -> all));
    } else if (text.matches()) {
      boolean wide = text.group(1).equals("U");
      int width = Integer.parseInt(text.group(2)) * (wide ? Integer.BYTES : 1);
      Charset charset =
          !wide
              ? StandardCharsets.UTF_8
              : Charset.forName(header.descriptor().startsWith(">") ? "UTF-32BE" : "UTF-32LE");
      boolean fits =
          header.count() <= SignalLimits.CHANNELS && header.count() * width <= MAX_TEXT_BYTES;
      for (int i = 0; fits && i < header.count(); i++) {
        unpacked += width + Long.SIZE;
        variables
            .texts()
            .add(
                new Variables.Text(
                    Variables.TOP, name, new String(in.readNBytes(width), charset).trim()));
      }
    } else {
      Warnings.warn(
          "%s: leaving out %s, which holds %s and not real numbers or text"
              .formatted(file, Table.show(name), header.describe()));
    }
  }

  private ByteSource unpack(ZipEntry entry, long size) {
    return ByteSource.lazy(
        () ->
            new DecodedFile(
                file,
                out -> {
                  try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
                      CheckedInputStream in =
                          new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                    long copied = Bytes.copy(in, out, size + 1);
                    if (copied != size || in.getChecksum().getValue() != entry.getCrc()) {
                      throw new IOException(Table.show(entry.getName()) + " is damaged");
                    }
                  }
                }));
  }
}

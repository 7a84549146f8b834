package org.biomil.data.internal.mat;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.Warnings;
import org.biomil.data.internal.mat.MatIndex.Numeric;
import org.biomil.data.internal.signals.ByteSource;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.Clock;
import org.biomil.data.internal.signals.Heading;
import org.biomil.data.internal.signals.MatrixShape;
import org.biomil.data.internal.signals.Sampling;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.signals.SeriesRecording;
import org.biomil.data.internal.signals.SeriesRecording.Column;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.signals.Spill;
import org.biomil.data.internal.signals.StoredRecording;
import org.biomil.data.internal.table.Header;

/**
 * Reads a MAT file as a recording: its largest array, and all others of that length, are the
 * channels. Variables and structure fields with the usual names give the rate, names and units.
 */
public final class MatSignals {
  private static final Set<String> NAMES =
      Set.of("labels", "label", "channels", "channelnames", "chnames", "names", "leads");
  private static final Set<String> UNITS = Set.of("units", "unit");

  private final Path file;
  private final MatIndex index;
  private final Map<Long, ByteSource> sources = new HashMap<>();

  private MatSignals(Path file) {
    this.file = file;
    index = MatIndex.of(file);
  }

  /** Opens {@code file}; compressed variables are unpacked once, to a temporary file if large. */
  public static StoredRecording open(Path file, ReadOptions options) {
    return new MatSignals(file).recording(options);
  }

  private StoredRecording recording(ReadOptions options) {
    List<Numeric> arrays =
        index.numerics().stream()
            .filter(a -> a.count() > 1 && !Heading.of(a.name()).isTime())
            .toList();
    long samples =
        arrays.stream()
            .max(Comparator.comparingLong(Numeric::count))
            .map(a -> shape(a).samples())
            .orElseThrow(() -> new BadInputException(file, "holds no array of real numbers"));
    List<Numeric> kept = arrays.stream().filter(a -> length(a) == samples).toList();
    List<String> names = kept.stream().map(Numeric::name).distinct().toList();
    if (arrays.stream().filter(a -> names.contains(a.name())).count() > kept.size()) {
      throw new BadInputException(
          file, "holds arrays of different lengths in " + names + "; expected one recording");
    }
    if (kept.size() < arrays.size()) {
      Warnings.warn(file + ": reading " + names + " and leaving out arrays of other lengths");
    }
    return new SeriesRecording(
        file, "MAT v5", columns(kept), sampling(samples, options), DoubleUnaryOperator.identity());
  }

  private List<Column> columns(List<Numeric> arrays) {
    List<Column> columns = new ArrayList<>();
    for (Numeric array : arrays) {
      List<Series> channels = shape(array).channels(series(array), true);
      Heading heading = Heading.of(array.name());
      for (int c = 0; c < channels.size(); c++) {
        String numbered = arrays.size() == 1 ? "" : heading.name() + "_" + (c + 1);
        String name = channels.size() == 1 ? heading.name() : numbered;
        columns.add(new Column(name, heading.unit(), channels.get(c)));
      }
      SignalLimits.channels(file, columns.size());
    }
    List<String> names = texts(NAMES);
    List<String> stated = texts(UNITS);
    List<String> units =
        stated.size() == 1 ? Collections.nCopies(columns.size(), stated.get(0)) : stated;
    // One vector keeps its variable's name, since a lone "label" is more often a class.
    boolean named = names.size() == columns.size() && names.size() > 1;
    for (int c = 0; c < columns.size(); c++) {
      Column column = columns.get(c);
      String unit = units.size() == columns.size() ? units.get(c) : column.unit();
      columns.set(c, new Column(named ? names.get(c) : column.name(), unit, column.values()));
    }
    return columns;
  }

  private Sampling sampling(long samples, ReadOptions options) {
    List<Double> rates =
        index.numerics().stream()
            .filter(MatSignals::isRate)
            .limit(SignalLimits.CHANNELS)
            .map(a -> series(a).head(1)[0])
            .distinct()
            .toList();
    if (rates.size() == 1) {
      return Sampling.even(file, rates.get(0), samples);
    }
    Optional<Numeric> times =
        index.numerics().stream()
            .filter(a -> a.count() == samples && Heading.of(a.name()).isTime())
            .findFirst();
    return times
        .map(t -> Clock.sampling(file, series(t), Heading.of(t.name()).perSecond(), options))
        .orElseGet(() -> Sampling.given(file, options, samples));
  }

  private static boolean isRate(Numeric array) {
    return array.count() == 1 && Heading.of(array.name()).isRate();
  }

  private List<String> texts(Set<String> keys) {
    return index.texts().stream()
        .filter(text -> keys.contains(Header.key(text.name())))
        .map(MatIndex.Text::value)
        .toList();
  }

  private static long length(Numeric array) {
    return Collections.max(array.sizes());
  }

  private MatrixShape shape(Numeric array) {
    return MatrixShape.of(file, "'" + array.name() + "'", array.sizes());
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
    return new Spill(
        path,
        out -> {
          try (InputStream in = MatIndex.unpack(path, packedAt)) {
            for (long at = 0; at < end; at += Bytes.CHUNK) {
              out.write(in.readNBytes((int) Math.min(Bytes.CHUNK, end - at)));
            }
            // Reaching the end of the stream is what tests its checksum.
            in.readNBytes(Bytes.CHUNK);
          }
        });
  }
}

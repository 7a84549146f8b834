package org.biomil.data.internal.signals;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.biomil.data.Channel;

/** A recording whose channels are {@link Series} of one length on one clock. */
public final class SeriesRecording implements StoredRecording {
  private final Path file;
  private final String format;
  private final List<Column> columns;
  private final List<Channel> channels;
  private final Timeline timeline;
  private final DoubleUnaryOperator calibration;

  /** One channel's stored numbers; the name and the unit may be empty. */
  public record Column(String name, String unit, Series values) {}

  /** A recording whose stored numbers become physical values through {@code calibration}. */
  public SeriesRecording(
      Path file,
      String format,
      List<Column> columns,
      Sampling sampling,
      DoubleUnaryOperator calibration) {
    SignalLimits.channels(file, columns.size());
    this.file = file;
    this.format = format;
    this.columns = List.copyOf(columns);
    this.calibration = calibration;
    timeline = sampling.timeline();
    List<String> names = ChannelNames.distinct(columns.stream().map(Column::name).toList());
    channels =
        IntStream.range(0, names.size())
            .mapToObj(
                c ->
                    new Channel(
                        names.get(c), columns.get(c).unit(), sampling.rate(), timeline.length()))
            .toList();
  }

  /** Columns without names or units. */
  public static List<Column> unnamed(List<Series> series) {
    return series.stream().map(s -> new Column("", "", s)).toList();
  }

  @Override
  public String name() {
    return file.toString();
  }

  @Override
  public String format() {
    return format;
  }

  @Override
  public List<Channel> channels() {
    return channels;
  }

  @Override
  public double[] read(int channel, long from, int count) {
    double[] values = timeline.read(from, count, columns.get(channel).values()::read);
    Arrays.setAll(values, i -> calibration.applyAsDouble(values[i]));
    return values;
  }

  @Override
  public int[] readDigital(int channel, long from, int count) {
    Series series = columns.get(channel).values();
    if (!series.type().isDigital() || series.length() < timeline.length()) {
      return StoredRecording.super.readDigital(channel, from, count);
    }
    return Arrays.stream(timeline.read(from, count, series::read)).mapToInt(v -> (int) v).toArray();
  }
}

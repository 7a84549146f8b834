package org.biomil.data.internal.signals;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.biomil.data.Annotation;
import org.biomil.data.Channel;
import org.biomil.data.internal.quality.RecordingWithGaps;

/** A recording whose channels are {@link Series}. */
public final class SeriesRecording implements StoredRecording, RecordingWithGaps {
  private final Path file;
  private final String format;
  private final List<Column> columns;
  private final List<Channel> channels = new ArrayList<>();
  private final Extras extras;

  /**
   * One channel's stored numbers; the name and the unit may be empty.
   *
   * @param calibration turns a stored number into a physical value
   */
  public record Column(
      String name, String unit, Series values, Sampling sampling, DoubleUnaryOperator calibration) {
    /** A channel that is stored in physical values. */
    public Column(String name, String unit, Series values, Sampling sampling) {
      this(name, unit, values, sampling, DoubleUnaryOperator.identity());
    }
  }

  /**
   * What a recording has besides its channels.
   *
   * @param companions the other files that it is stored in
   * @param skipped what was not read as samples, under headings for {@code inspect}
   */
  public record Extras(
      List<Path> companions, List<Annotation> annotations, Map<String, ?> skipped) {
    /** Nothing but channels. */
    public static final Extras NONE = new Extras(List.of(), List.of(), Map.of());
  }

  /** A recording of {@code columns}, which get distinct names. */
  public SeriesRecording(Path file, String format, List<Column> columns, Extras extras) {
    SignalLimits.channels(file, columns.size());
    this.file = file;
    this.format = format;
    this.columns = List.copyOf(columns);
    this.extras = extras;
    List<String> names = ChannelNames.distinct(columns.stream().map(Column::name).toList());
    for (Column column : columns) {
      Sampling sampling = column.sampling();
      channels.add(
          new Channel(
              names.get(channels.size()),
              column.unit(),
              sampling.rate(),
              sampling.timeline().length()));
    }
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
    return Collections.unmodifiableList(channels);
  }

  @Override
  public List<Annotation> annotations() {
    return extras.annotations();
  }

  @Override
  public List<Path> files() {
    return Stream.concat(Stream.of(file), extras.companions().stream()).toList();
  }

  @Override
  public Map<String, Object> reading() {
    Map<String, Object> reading = new LinkedHashMap<>();
    List<String> sources = columns.stream().map(c -> c.sampling().source()).distinct().toList();
    reading.put(
        "rate from",
        sources.size() > 2 ? sources.get(0) + " and the like" : String.join("; ", sources));
    reading.putAll(extras.skipped());
    return reading;
  }

  @Override
  public double[] read(int channel, long from, int count) {
    Column column = columns.get(channel);
    double[] values = column.sampling().timeline().read(from, count, column.values()::read);
    Arrays.setAll(values, i -> column.calibration().applyAsDouble(values[i]));
    return values;
  }

  @Override
  public long nextStored(int channel, long from) {
    return columns.get(channel).sampling().timeline().nextStored(from);
  }

  @Override
  public int[] readDigital(int channel, long from, int count) {
    Series series = columns.get(channel).values();
    SampleTimeline timeline = columns.get(channel).sampling().timeline();
    if (!series.type().isDigital() || series.length() < timeline.length()) {
      return StoredRecording.super.readDigital(channel, from, count);
    }
    return Arrays.stream(timeline.read(from, count, series::read)).mapToInt(v -> (int) v).toArray();
  }
}

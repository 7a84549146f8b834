package org.biomil.data.internal.signals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.Recording;
import org.biomil.data.RecordingFormat;

/** What a user's own format opened, held to the rules and limits of the built-in formats. */
final class OwnRecording implements StoredRecording {
  private final Path file;
  private final RecordingFormat format;
  private final Recording source;
  private final List<Channel> channels;

  /** A call into a format's code. */
  interface Call<T> {
    T run() throws IOException;
  }

  OwnRecording(Path file, RecordingFormat format, Recording source) {
    this.file = file;
    this.format = format;
    this.source = source;
    List<Channel> stated = guarded(file, format, source::channels);
    SignalLimits.channels(file, stated.size());
    List<String> names = ChannelNames.distinct(stated.stream().map(Channel::name).toList());
    channels =
        IntStream.range(0, stated.size())
            .mapToObj(c -> checked(names.get(c), stated.get(c)))
            .toList();
  }

  private Channel checked(String name, Channel channel) {
    return new Channel(
        name,
        channel.unit(),
        SignalLimits.rate(file, channel.rate()),
        SignalLimits.within(
            file, "samples of " + name, channel.samples(), 1, SignalLimits.SAMPLES));
  }

  /**
   * The result of {@code call}. A short parser meets a damaged file with any kind of exception, so
   * each of a user's format becomes a message that names the file.
   */
  static <T> T guarded(Path file, RecordingFormat format, Call<T> call) {
    try {
      return Objects.requireNonNull(call.run(), "the format returned nothing");
    } catch (IOException | RuntimeException e) {
      String message = String.valueOf(e.getMessage());
      boolean clear = e instanceof BadInputException && message.contains(file.toString());
      if (e instanceof RuntimeException fault && (clear || format instanceof SignalFormat)) {
        throw fault;
      }
      String cause = e instanceof BadInputException ? message : e.toString();
      throw new BadInputException(file + ": cannot be read as " + format.name() + ": " + cause, e);
    }
  }

  @Override
  public String name() {
    return file.toString();
  }

  @Override
  public String format() {
    return format.name();
  }

  @Override
  public Map<String, Object> reading() {
    return Map.of("read by", format.getClass().getName());
  }

  @Override
  public List<Channel> channels() {
    return channels;
  }

  @Override
  public double[] read(int channel, long from, int count) {
    Objects.checkFromIndexSize(from, count, channels.get(channel).samples());
    double[] values = guarded(file, format, () -> source.read(channel, from, count));
    if (values.length != count) {
      throw new BadInputException(
          file,
          "expected %s samples from the format %s, found %s"
              .formatted(count, format.name(), values.length));
    }
    // Callers change what they read, and the format may have handed out an array that it keeps.
    return Arrays.stream(values)
        .map(value -> Double.isFinite(value) ? value : Double.NaN)
        .toArray();
  }

  @Override
  public int[] readDigital(int channel, long from, int count) {
    return guarded(file, format, () -> source.readDigital(channel, from, count));
  }

  @Override
  public List<Annotation> annotations() {
    return guarded(file, format, source::annotations).stream()
        .sorted(Comparator.comparingDouble(Annotation::time))
        .toList();
  }
}

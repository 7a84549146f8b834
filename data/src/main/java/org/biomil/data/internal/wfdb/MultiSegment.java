package org.biomil.data.internal.wfdb;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.quality.RecordingWithGaps;
import org.biomil.data.internal.signals.StoredRecording;
import org.biomil.data.internal.signals.Units;

/**
 * A record joined from segments, each opened when first read. With a layout segment, signals are
 * matched by name and may come and go; without one, by position.
 */
final class MultiSegment implements StoredRecording, RecordingWithGaps {
  private final WfdbHeader header;
  private final boolean variable;
  private final WfdbHeader layout;
  private final List<WfdbHeader.Part> parts;

  /** The first frame of each part, then the record's length. */
  private final long[] starts;

  private final List<Channel> channels;
  private final Map<String, SingleSegment> opened = new ConcurrentHashMap<>();

  MultiSegment(WfdbHeader header) {
    this.header = header;
    List<String> names =
        header.segments().stream()
            .map(WfdbHeader.Part::name)
            .filter(MultiSegment::present)
            .toList();
    if (names.isEmpty()) {
      throw new BadInputException(header.file(), "has only gaps and no segment with signals");
    }
    if (names.stream().anyMatch(name -> path(name).equals(header.file()))) {
      throw new BadInputException(header.file(), "lists itself as one of its segments");
    }
    variable = header.segments().get(0).frames() == 0;
    layout = parse(names.get(0));
    parts = header.segments().stream().filter(p -> p.frames() > 0).toList();
    starts = new long[parts.size() + 1];
    for (int p = 0; p < parts.size(); p++) {
      starts[p + 1] = starts[p] + parts.get(p).frames();
    }
    long frames = starts[parts.size()];
    if (header.frames() > frames) {
      throw new BadInputException(
          header.file(),
          "promises " + header.frames() + " samples, but its segments hold " + frames);
    }
    channels = layout.channels(header.frames() > 0 ? header.frames() : frames);
  }

  private static boolean present(String name) {
    return !name.equals(WfdbHeader.ABSENT);
  }

  private Path path(String segment) {
    return HeaderParser.beside(header.file(), segment + ".hea");
  }

  private WfdbHeader parse(String segment) {
    Path path = path(segment);
    if (!Files.exists(path)) {
      throw new BadInputException(header.file(), "its segment " + path + " is missing");
    }
    WfdbHeader parsed = HeaderParser.parse(path);
    if (!parsed.segments().isEmpty()) {
      throw new BadInputException(
          header.file(), "its segment " + segment + " has segments itself, which is not allowed");
    }
    if (Math.abs(parsed.rate() / header.rate() - 1) > 1e-6) {
      throw new BadInputException(
          path, "expected the record's rate of " + header.rate() + " Hz, found " + parsed.rate());
    }
    return parsed;
  }

  private SingleSegment segment(WfdbHeader.Part part) {
    return opened.computeIfAbsent(part.name(), name -> new SingleSegment(parse(name)));
  }

  @Override
  public String name() {
    return header.file().toString();
  }

  @Override
  public String format() {
    return "WFDB, "
        + parts.size()
        + " segments of "
        + (variable ? "variable" : "fixed")
        + " layout";
  }

  @Override
  public List<Channel> channels() {
    return channels;
  }

  @Override
  public long nextStored(int channel, long from) {
    int perFrame = layout.signals().get(channel).perFrame();
    int found = Arrays.binarySearch(starts, from / perFrame);
    int p = found >= 0 ? found : -found - 2;
    while (p < parts.size() && !present(parts.get(p).name())) {
      p++;
    }
    return Math.max(from, starts[p] * perFrame);
  }

  @Override
  public double[] read(int channel, long from, int count) {
    double[] values = new double[count];
    Arrays.fill(values, Double.NaN);
    Objects.checkFromIndexSize(from, count, channels.get(channel).samples());
    int perFrame = layout.signals().get(channel).perFrame();
    int found = Arrays.binarySearch(starts, from / perFrame);
    for (int p = found >= 0 ? found : -found - 2, done = 0; done < count; p++) {
      long first = from + done - starts[p] * perFrame;
      int n = (int) Math.min(count - done, parts.get(p).frames() * perFrame - first);
      if (present(parts.get(p).name())) {
        SingleSegment segment = segment(parts.get(p));
        int signal = signalIn(segment, channel, parts.get(p));
        if (signal >= 0) {
          double factor = factor(segment, signal, channels.get(channel));
          double[] piece = segment.read(signal, first, n);
          for (int i = 0; i < n; i++) {
            values[done + i] = piece[i] * factor;
          }
        }
      }
      done += n;
    }
    return values;
  }

  /** Segments with a gain of their own are brought to the scale of the first segment or layout. */
  @Override
  public int[] readDigital(int channel, long from, int count) {
    WfdbHeader.Signal signal = layout.signals().get(channel);
    int bits =
        SamplePacking.of(signal.format())
            .map(p -> p.bits)
            .orElse(signal.resolution() > 0 ? signal.resolution() : Short.SIZE);
    int invalid = -1 << (Math.min(bits, Integer.SIZE) - 1);
    WfdbHeader.Scale scale = signal.scale();
    return Arrays.stream(read(channel, from, count))
        .mapToInt(
            v -> Double.isNaN(v) ? invalid : (int) Math.rint(v * scale.gain() + scale.baseline()))
        .toArray();
  }

  private static double factor(SingleSegment segment, int signal, Channel wanted) {
    String unit = segment.channels().get(signal).unit();
    OptionalDouble factor = Units.factor(unit, wanted.unit());
    if (factor.isEmpty()) {
      Warnings.warn(
          segment.name()
              + ": channel "
              + wanted.name()
              + " is in "
              + unit
              + ", not the record's "
              + wanted.unit()
              + "; its values are used as they are");
    }
    return factor.orElse(1);
  }

  /** The segment's index for {@code channel}, or -1 if the segment lacks it. */
  private int signalIn(SingleSegment segment, int channel, WfdbHeader.Part part) {
    Channel wanted = channels.get(channel);
    List<String> names = segment.channels().stream().map(Channel::name).toList();
    int signal = variable ? names.indexOf(wanted.name()) : channel;
    Path file = segment.header().file();
    if (!variable && names.size() != channels.size()) {
      throw new BadInputException(
          file, "expected the record's " + channels.size() + " signals, found " + names.size());
    }
    if (signal < 0) {
      return signal;
    }
    Channel found = segment.channels().get(signal);
    int perFrame = layout.signals().get(channel).perFrame();
    if (segment.header().signals().get(signal).perFrame() != perFrame
        || found.samples() < part.frames() * perFrame) {
      throw new BadInputException(
          file,
          "channel "
              + wanted.name()
              + ": expected "
              + part.frames() * perFrame
              + " samples at "
              + wanted.rate()
              + " Hz, found "
              + found.samples()
              + " at "
              + found.rate()
              + " Hz");
    }
    return signal;
  }

  @Override
  public Map<String, List<Annotation>> annotationSets() {
    return WfdbAnnotations.beside(header, this);
  }

  @Override
  public List<Path> files() {
    Stream<String> names = header.segments().stream().map(WfdbHeader.Part::name).distinct();
    return Stream.concat(
            Stream.of(header.file()), names.filter(MultiSegment::present).flatMap(this::filesOf))
        .toList();
  }

  private Stream<Path> filesOf(String segment) {
    Path path = path(segment);
    try {
      return Stream.concat(
          Stream.of(path),
          HeaderParser.parse(path).signals().stream().map(WfdbHeader.Signal::file));
    } catch (BadInputException e) {
      // A damaged segment is reported when it is read.
      return Stream.of(path);
    }
  }

  @Override
  public List<String> verify() {
    List<String> problems = new ArrayList<>();
    for (WfdbHeader.Part part : parts.stream().filter(p -> present(p.name())).distinct().toList()) {
      try {
        problems.addAll(segment(part).verify());
      } catch (BadInputException e) {
        problems.add(String.valueOf(e.getMessage()));
      }
    }
    return problems;
  }
}

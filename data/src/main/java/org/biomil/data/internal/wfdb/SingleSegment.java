package org.biomil.data.internal.wfdb;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.StoredRecording;

/** An ordinary record, or one segment of a longer one. */
final class SingleSegment implements StoredRecording {
  /** Records of up to this many samples have their checksums tested when first read. */
  private static final long VERIFIED_SAMPLES = 1 << 22;

  private final WfdbHeader header;
  private final List<Channel> channels;
  private final SignalFile[] files;
  private final int[] placeInFile;
  private final AtomicBoolean verifyOnRead;

  SingleSegment(WfdbHeader header) {
    this.header = header;
    List<WfdbHeader.Signal> signals = header.signals();
    files = new SignalFile[signals.size()];
    placeInFile = new int[signals.size()];
    Map<Path, List<Integer>> groups = new LinkedHashMap<>();
    for (int s = 0; s < signals.size(); s++) {
      List<Integer> group = groups.computeIfAbsent(signals.get(s).file(), f -> new ArrayList<>());
      placeInFile[s] = group.size();
      group.add(s);
    }
    groups.forEach(
        (path, group) -> {
          SignalFile file = open(path, group.stream().map(signals::get).toList());
          group.forEach(s -> files[s] = file);
        });
    long stored = Arrays.stream(files).mapToLong(SignalFile::frames).min().orElse(0);
    channels = header.channels(header.frames() > 0 ? header.frames() : stored);
    verifyOnRead =
        new AtomicBoolean(channels.stream().mapToLong(Channel::samples).sum() <= VERIFIED_SAMPLES);
  }

  private SignalFile open(Path path, List<WfdbHeader.Signal> signals) {
    if (signals.get(0).format() == 0) {
      return new AbsentFile();
    }
    if (!Files.exists(path)) {
      throw new BadInputException(header.file(), "its signal file " + path + " is missing");
    }
    SignalFile file = SignalFile.open(header, signals);
    if (file.frames() < Math.max(1, header.frames())) {
      String expected = header.frames() > 0 ? Long.toString(header.frames()) : "some";
      throw new BadInputException(
          path,
          "is truncated: its header promises " + expected + " samples, found " + file.frames());
    }
    return file;
  }

  /** Format 0: a signal that is declared but was not stored. */
  private static final class AbsentFile implements SignalFile {
    @Override
    public long frames() {
      return Long.MAX_VALUE;
    }

    @Override
    public int[] read(int signal, long from, int count) {
      int[] values = new int[count];
      Arrays.fill(values, invalid());
      return values;
    }

    @Override
    public int invalid() {
      return Short.MIN_VALUE;
    }
  }

  WfdbHeader header() {
    return header;
  }

  int invalid(int channel) {
    return files[channel].invalid();
  }

  @Override
  public String name() {
    return header.file().toString();
  }

  @Override
  public String format() {
    return header.signals().stream()
        .map(s -> Integer.toString(s.format()))
        .distinct()
        .collect(Collectors.joining(", ", channels.isEmpty() ? "WFDB" : "WFDB, format ", ""));
  }

  @Override
  public List<Channel> channels() {
    return channels;
  }

  @Override
  public double[] read(int channel, long from, int count) {
    int[] digital = readDigital(channel, from, count);
    WfdbHeader.Scale scale = header.signals().get(channel).scale();
    int invalid = invalid(channel);
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = digital[i] == invalid ? Double.NaN : scale.physical(digital[i]);
    }
    return values;
  }

  @Override
  public int[] readDigital(int channel, long from, int count) {
    long samples = channels.get(channel).samples();
    Objects.checkFromIndexSize(from, count, samples);
    if (verifyOnRead.getAndSet(false)) {
      verify().forEach(Warnings::warn);
    }
    WfdbHeader.Signal signal = header.signals().get(channel);
    long first = from + (long) signal.skew() * signal.perFrame();
    int stored = (int) Math.max(0, Math.min(count, samples - first));
    int[] values =
        stored == 0 ? new int[0] : files[channel].read(placeInFile[channel], first, stored);
    if (stored < count) {
      values = Arrays.copyOf(values, count);
      Arrays.fill(values, stored, count, invalid(channel));
    }
    return values;
  }

  @Override
  public Map<String, List<Annotation>> annotationSets() {
    return WfdbAnnotations.beside(header, this);
  }

  @Override
  public double duration() {
    return channels.isEmpty() ? header.frames() / header.rate() : StoredRecording.super.duration();
  }

  @Override
  public List<Path> files() {
    return Stream.concat(
            Stream.of(header.file()), header.signals().stream().map(WfdbHeader.Signal::file))
        .distinct()
        .toList();
  }

  @Override
  public List<String> verify() {
    verifyOnRead.set(false);
    List<String> problems = new ArrayList<>();
    for (int c = 0; c < channels.size() && header.frames() > 0; c++) {
      WfdbHeader.Signal signal = header.signals().get(c);
      // Many writers put 0 where they computed no checksum.
      short stated = (short) signal.checksum().orElse(0);
      short found = stated == 0 || signal.format() == 0 ? stated : checksum(c);
      if (found != stated) {
        problems.add(
            name()
                + ": checksum mismatch in channel "
                + channels.get(c).name()
                + ": expected "
                + stated
                + ", found "
                + found
                + "; the signal file may be damaged");
      }
    }
    return problems;
  }

  private short checksum(int channel) {
    long samples = channels.get(channel).samples();
    int sum = 0;
    for (long at = 0; at < samples; at += Bytes.CHUNK) {
      int count = (int) Math.min(Bytes.CHUNK, samples - at);
      for (int value : files[channel].read(placeInFile[channel], at, count)) {
        sum += value;
      }
    }
    return (short) sum;
  }
}

package org.biomil.data.internal.brainvision;

import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.ByteSource;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.ChannelHeading;
import org.biomil.data.internal.signals.NumberType;
import org.biomil.data.internal.signals.Sampling;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.signals.SeriesRecording;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.signals.StatedRate;
import org.biomil.data.internal.signals.StoredRecording;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TextFiles;
import org.biomil.data.internal.wfdb.Wfdb;

/** Reads BrainVision's binary recordings, with their markers as annotations. */
public final class BrainVisionFiles {
  private static final Pattern HEADER =
      Pattern.compile("\\W{0,9}Brain ?Vision [\\w -]{0,30}Header File");
  private static final String COMMON = "Common Infos";
  private static final String BINARY = "Binary Infos";
  private static final Map<String, NumberType> TYPES =
      Map.of(
          "INT_16",
          NumberType.INT16,
          "UINT_16",
          NumberType.UINT16,
          "INT_32",
          NumberType.INT32,
          "IEEE_FLOAT_32",
          NumberType.FLOAT32);

  private final Path file;
  private final IniFile header;

  private BrainVisionFiles(Path file) {
    this.file = file;
    header = new IniFile(file);
  }

  /** The header of the recording that {@code file}, which begins with {@code start}, is part of. */
  public static Optional<Path> headerOf(Path file, String start) {
    String name = String.valueOf(file.getFileName());
    if (name.toLowerCase(Locale.ROOT).endsWith(".vhdr") || HEADER.matcher(start).lookingAt()) {
      return Optional.of(file);
    }
    return name.matches("(?i).*\\.(eeg|dat|vmrk)")
        ? Optional.of(file.resolveSibling(Wfdb.stem(file) + ".vhdr")).filter(Files::isRegularFile)
        : Optional.empty();
  }

  /** Opens the recording that {@code file} is part of. */
  public static StoredRecording open(Path file) {
    return new BrainVisionFiles(headerOf(file, TextFiles.start(file)).orElseThrow()).recording();
  }

  private StoredRecording recording() {
    expect(COMMON, "DataFormat", Set.of("BINARY"), "BINARY");
    expect(COMMON, "DataType", Set.of("TIMEDOMAIN"), "TIMEDOMAIN");
    String format = expect(BINARY, "BinaryFormat", TYPES.keySet(), "INT_16");
    int count = SignalLimits.channels(file, (long) number(COMMON, "NumberOfChannels", ""));
    double rate = StatedRate.hertzOf(number(COMMON, "SamplingInterval", "") / 1e6);
    Path data =
        companion("DataFile")
            .orElseThrow(
                () ->
                    new BadInputException(
                        file,
                        "its DataFile "
                            + Table.show(header.text(COMMON, "DataFile", ""))
                            + " is not beside it"));
    List<Series> channels = channels(data, Objects.requireNonNull(TYPES.get(format)), count);
    Sampling sampling = Sampling.even(file, rate, channels.get(0).length(), "the header");
    List<SeriesRecording.Column> columns = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      String key = "Ch" + (c + 1);
      List<String> fields = IniFile.fields(header.text("Channel Infos", key, ""), 4);
      double resolution = fields.get(2).isEmpty() ? 1 : header.number(key, fields.get(2));
      String unit = fields.get(3).isEmpty() ? "uV" : ChannelHeading.symbol(fields.get(3));
      columns.add(
          new SeriesRecording.Column(
              fields.get(0), unit, channels.get(c), sampling, value -> value * resolution));
    }
    Optional<Path> markers = companion("MarkerFile");
    if (markers.isEmpty() && !header.text(COMMON, "MarkerFile", "").isEmpty()) {
      Warnings.warn(file + ": its MarkerFile is not beside it, so it has no annotations");
    }
    return new SeriesRecording(
        file,
        "BrainVision, " + format,
        columns,
        new SeriesRecording.Extras(
            Stream.concat(Stream.of(data), markers.stream()).toList(),
            markers.map(path -> markers(path, rate)).orElse(List.of()),
            Map.of()));
  }

  private List<Series> channels(Path data, NumberType type, int count) {
    boolean interleaved =
        expect(COMMON, "DataOrientation", Set.of("MULTIPLEXED", "VECTORIZED"), "MULTIPLEXED")
            .equals("MULTIPLEXED");
    boolean bigEndian =
        expect(BINARY, "UseBigEndianOrder", Set.of("YES", "NO"), "NO").equals("YES");
    for (String padding :
        List.of("DataOffset", "TrailerSize", "SegmentHeaderSize", "ChannelOffset")) {
      expect(BINARY, padding, Set.of("0"), "0");
    }
    int frame = count * type.bytes();
    long size = Bytes.size(data);
    long stated =
        SignalLimits.within(
            file, "DataPoints", (long) number(COMMON, "DataPoints", "0"), 0, SignalLimits.SAMPLES);
    long samples = stated > 0 ? Math.min(stated, size / frame) : size / frame;
    if (samples < stated || (stated == 0 && size % frame != 0)) {
      // Where each channel starts cannot be told in a cut file of one channel after another.
      if (!interleaved) {
        throw Bytes.truncated(data, Math.max(stated, samples + 1) * frame);
      }
      Warnings.warn(data + ": is cut short; reading its " + samples + " whole samples");
    } else if (samples < size / frame) {
      Warnings.warn(data + ": ignoring the data after its " + stated + " stated DataPoints");
    }
    Series all =
        new Series(
            ByteSource.of(data),
            type,
            bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
            0,
            1,
            samples * count);
    return interleaved ? all.interleaved(count) : all.consecutive(count);
  }

  /** A marker is labelled with its description, or else its type. Its position counts from 1. */
  private List<Annotation> markers(Path path, double rate) {
    IniFile markers = new IniFile(path);
    List<Annotation> annotations = new ArrayList<>();
    int segments = 0;
    for (Map.Entry<String, String> marker : markers.section("Marker Infos").entrySet()) {
      List<String> fields = IniFile.fields(marker.getValue(), 4);
      double position = markers.number(marker.getKey(), fields.get(2));
      double points = fields.get(3).isEmpty() ? 1 : markers.number(marker.getKey(), fields.get(3));
      segments += fields.get(0).equals("New Segment") ? 1 : 0;
      annotations.add(
          new Annotation(
              Math.max(0, position - 1) / rate,
              points > 1 ? points / rate : 0,
              fields.get(fields.get(1).isEmpty() ? 0 : 1)));
    }
    if (segments > 1) {
      Warnings.warn(
          "%s: its %s segments are read end to end; 'New Segment' marks each start"
              .formatted(file, segments));
    }
    annotations.sort(Comparator.comparingDouble(Annotation::time));
    return List.copyOf(annotations);
  }

  /**
   * The file beside the header that {@code key} names; or, after a renaming, the header's namesake.
   */
  private Optional<Path> companion(String key) {
    String name =
        header.text(COMMON, key, "").replace("$b", Wfdb.stem(file)).replaceFirst(".*[/\\\\]", "");
    String namesake = Wfdb.stem(file) + name.substring(Math.max(0, name.lastIndexOf('.')));
    try {
      if (name.isEmpty() || Files.isRegularFile(file.resolveSibling(name))) {
        return Optional.of(name).filter(found -> !found.isEmpty()).map(file::resolveSibling);
      }
      Optional<Path> renamed =
          Optional.of(file.resolveSibling(namesake)).filter(Files::isRegularFile);
      renamed.ifPresent(
          path ->
              Warnings.warn(
                  "%s: %s is missing; reading %s instead"
                      .formatted(file, Table.show(name), Table.show(namesake))));
      return renamed;
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  private String expect(String section, String key, Set<String> allowed, String otherwise) {
    String value = header.text(section, key, otherwise).toUpperCase(Locale.ROOT);
    if (!allowed.contains(value)) {
      throw new BadInputException(
          file,
          "%s: expected %s, found %s; export it as binary data in the time domain, or as EDF"
              .formatted(key, String.join(" or ", new TreeSet<>(allowed)), Table.show(value)));
    }
    return value;
  }

  private double number(String section, String key, String otherwise) {
    return header.number(key, header.text(section, key, otherwise));
  }
}

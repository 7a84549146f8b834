package org.biomil.data.internal.signals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.RecordingFormat;
import org.biomil.data.internal.files.FileGuard;
import org.biomil.data.internal.table.TextFiles;
import org.jspecify.annotations.Nullable;

/** The known formats of signal files: the user's own, then the built-in {@link SignalFormat}s. */
public final class RecordingFormats {
  private static final Map<Recording, ReadOptions> OPTIONS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private static @Nullable List<RecordingFormat> known;

  private RecordingFormats() {}

  /** Puts {@code format} before all others. */
  public static synchronized void register(RecordingFormat format) {
    known =
        Stream.concat(Stream.of(Objects.requireNonNull(format)), all().stream())
            .distinct()
            .toList();
  }

  /** Every format, in the order in which they are asked. */
  private static synchronized List<RecordingFormat> all() {
    if (known == null) {
      List<RecordingFormat> found = new ArrayList<>();
      try {
        ServiceLoader.load(RecordingFormat.class, RecordingFormat.class.getClassLoader())
            .forEach(found::add);
      } catch (ServiceConfigurationError e) {
        throw new BadInputException(
            "a format on the class path did not load: " + e.getMessage(), e);
      }
      found.addAll(List.of(SignalFormat.values()));
      known = List.copyOf(found);
    }
    return known;
  }

  /** The extensions of all formats, in lower case. */
  public static List<String> extensions() {
    return all().stream()
        .flatMap(format -> format.extensions().stream())
        .map(extension -> extension.toLowerCase(Locale.ROOT))
        .distinct()
        .toList();
  }

  /** The first format that recognises {@code file}, or else the one that its extension suggests. */
  public static RecordingFormat of(Path file) {
    return of(file, all());
  }

  /** The same among the built-in formats alone. */
  public static RecordingFormat builtIn(Path file) {
    return of(file, List.of(SignalFormat.values()));
  }

  private static RecordingFormat of(Path file, List<RecordingFormat> formats) {
    Path path = file.toAbsolutePath().normalize();
    boolean exists = Files.isRegularFile(path);
    String start = exists ? TextFiles.start(path) : "";
    // Of what is no file, only a WFDB record and its like can be named.
    return formats.stream()
        .filter(format -> exists || format instanceof SignalFormat)
        .filter(format -> OwnRecording.guarded(path, format, () -> format.recognises(path, start)))
        .findFirst()
        .orElseGet(() -> SignalFormat.byExtension(path));
  }

  /** Whether {@code file} is of a format of the user's own. */
  public static boolean isOwn(Path file) {
    List<RecordingFormat> own = all().stream().filter(f -> !(f instanceof SignalFormat)).toList();
    return !own.isEmpty() && !(of(file, own) instanceof SignalFormat);
  }

  /** Opens {@code file} with the reader of its format. */
  public static StoredRecording open(Path file, ReadOptions options) {
    Path path = file.toAbsolutePath().normalize();
    RecordingFormat format = of(path);
    Recording opened = OwnRecording.guarded(path, format, () -> format.open(path, options));
    StoredRecording recording =
        format instanceof SignalFormat
            ? (StoredRecording) opened
            : new OwnRecording(path, format, opened);
    FileGuard.recording(recording::files);
    OPTIONS.put(recording, options);
    return recording;
  }

  /** The options that the file behind {@code recording} was opened with, to open it again. */
  public static ReadOptions optionsOf(Recording recording) {
    return recording instanceof ChannelView view
        ? optionsOf(view.source())
        : OPTIONS.getOrDefault(recording, ReadOptions.none());
  }
}

package org.biomil.spark.internal;

import java.io.File;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.internal.quality.RecordingWithGaps;
import org.biomil.data.internal.signals.ChannelView;
import org.biomil.data.internal.signals.RecordingFormats;
import org.jspecify.annotations.Nullable;

/** A recording that travels as its path and header, and is opened where it is first read. */
final class ListedRecording implements Recording, RecordingWithGaps, Serializable {
  private record Header(String name, String unit, double rate, long samples)
      implements Serializable {}

  private final String name;
  private final String path;
  private final List<Header> headers;
  private final ReadOptions options;
  private transient @Nullable Recording opened;

  ListedRecording(Recording recording) {
    name = recording.name();
    if (!new File(name).exists()) {
      throw new BadInputException(
          name + ": is not a file, and Spark's executors read recordings from files");
    }
    path = Path.of(name).toAbsolutePath().toString();
    options = RecordingFormats.optionsOf(recording);
    headers =
        recording.channels().stream()
            .map(c -> new Header(c.name(), c.unit(), c.rate(), c.samples()))
            .toList();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Channel> channels() {
    return headers.stream()
        .map(h -> new Channel(h.name(), h.unit(), h.rate(), h.samples()))
        .toList();
  }

  @Override
  public double[] read(int channel, long from, int count) {
    return opened().read(channel, from, count);
  }

  @Override
  public long nextStored(int channel, long from) {
    return RecordingWithGaps.nextStored(opened(), channel, from);
  }

  private synchronized Recording opened() {
    if (opened == null) {
      if (!Files.exists(Path.of(path))) {
        throw new BadInputException(
            path + ": no such file on a Spark executor; every node must see it under this name");
      }
      opened = open();
    }
    return opened;
  }

  /** The file with the channels that the driver saw, which may be only some of its own. */
  private Recording open() {
    Recording file = Recordings.open(Path.of(path), options);
    if (file.channels().equals(channels())) {
      return file;
    }
    Recording view =
        new ChannelView(
            file,
            headers.stream().map(Header::name).toList(),
            headers.stream().map(Header::unit).toList());
    if (!view.channels().equals(channels())) {
      throw new BadInputException(
          path
              + ": expected "
              + channels()
              + " as on the driver, found "
              + view.channels()
              + " on a Spark executor");
    }
    return view;
  }
}

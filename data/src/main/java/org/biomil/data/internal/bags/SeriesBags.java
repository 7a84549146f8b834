package org.biomil.data.internal.bags;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.signals.ChannelNames;
import org.biomil.data.internal.signals.SignalLimits;

/** Gathers the bags of a file that holds one short series to a line, as the UCR archive's do. */
final class SeriesBags {
  /** Such files state no rate; at this one, times in results count samples. */
  private static final double DEFAULT_RATE = 1;

  private static final int SERIES_OVERHEAD = 500;

  private final Path file;
  private final double rate;
  private final List<Bag> bags = new ArrayList<>();
  private final Set<String> ids = new HashSet<>();
  private long room = Runtime.getRuntime().maxMemory() / 2;

  SeriesBags(Path file, ReadOptions options) {
    this.file = file;
    rate = options.rate().orElse(DEFAULT_RATE);
  }

  /** Adds the series on {@code line}. Missing values at its end only pad it to a common length. */
  void add(long line, String id, String label, String subject, double[][] samples) {
    String name = id.isEmpty() ? Integer.toString(bags.size() + 1) : id;
    try {
      if (!ids.add(name)) {
        throw new BadInputException("the id " + name + " is already used");
      }
      Bag bag = Bag.of(name, Segment.of(recording(line, samples)));
      String stated = LabelSpellings.stated(label);
      bag = stated.isEmpty() ? bag : bag.withLabel(stated);
      bags.add(ColumnSynonyms.stated(subject).isEmpty() ? bag : bag.withSubject(subject));
    } catch (BadInputException e) {
      throw new BadInputException(file + ": line " + line + ": " + e.getMessage(), e);
    }
  }

  List<Bag> bags() {
    return bags;
  }

  private Recording recording(long line, double[][] samples) {
    if (samples.length > SignalLimits.CHANNELS) {
      throw new BadInputException("expected at most " + SignalLimits.CHANNELS + " channels");
    }
    int length = Arrays.stream(samples).mapToInt(SeriesBags::unpadded).max().orElse(0);
    if (length == 0) {
      throw new BadInputException("expected a series of numbers, found none");
    }
    room -= (8L * length + SERIES_OVERHEAD) * samples.length;
    if (room < 0) {
      throw new BadInputException("the series fill half of Java's heap; raise it with -Xmx");
    }
    List<Channel> channels = new ArrayList<>();
    double[][] cut = new double[samples.length][];
    for (int c = 0; c < samples.length; c++) {
      channels.add(new Channel(ChannelNames.unnamed(c), "", rate, length));
      cut[c] = Arrays.copyOf(samples[c], length);
      Arrays.fill(cut[c], Math.min(length, samples[c].length), length, Double.NaN);
    }
    return Recording.of(file + ", line " + line, channels, cut);
  }

  private static int unpadded(double[] values) {
    int length = values.length;
    while (length > 0 && Double.isNaN(values[length - 1])) {
      length--;
    }
    return length;
  }
}

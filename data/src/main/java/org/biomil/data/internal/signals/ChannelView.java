package org.biomil.data.internal.signals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.Recording;
import org.biomil.data.internal.messages.Suggestions;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.quality.RecordingWithGaps;

/** Some channels of a recording, in a chosen order and in chosen units. */
public final class ChannelView implements Recording, RecordingWithGaps {
  private final Recording source;
  private final int[] indices;
  private final double[] factors;
  private final List<Channel> channels;

  /**
   * Selects channels by name.
   *
   * @param units one per name; an empty one, or a channel without a unit, leaves values as they are
   */
  public ChannelView(Recording source, List<String> names, List<String> units) {
    this.source = source;
    indices = names.stream().mapToInt(name -> indexOf(source, name)).toArray();
    factors = new double[indices.length];
    List<Channel> selected = new ArrayList<>();
    for (int c = 0; c < indices.length; c++) {
      Channel channel = source.channels().get(indices[c]);
      factors[c] = factor(channel, units.get(c));
      selected.add(new Channel(channel.name(), units.get(c), channel.rate(), channel.samples()));
    }
    channels = List.copyOf(selected);
  }

  /**
   * The one channel called {@code name}. If no name matches exactly, case is ignored, and then the
   * punctuation that ends names such as "II," and "Fz..".
   */
  public static int indexOf(Recording recording, String name) {
    List<String> names = recording.channels().stream().map(Channel::name).toList();
    int[] matches =
        Stream.<Predicate<String>>of(
                name::equals,
                name::equalsIgnoreCase,
                other -> unpunctuated(other).equalsIgnoreCase(unpunctuated(name)))
            .map(
                same ->
                    IntStream.range(0, names.size()).filter(c -> same.test(names.get(c))).toArray())
            .filter(found -> found.length > 0)
            .findFirst()
            .orElse(new int[0]);
    if (matches.length == 0) {
      throw new BadInputException(
          recording.name()
              + ": "
              + Suggestions.unknown("channel", name, names).getMessage()
              + " (--channels names the ones to use)");
    }
    if (matches.length > 1) {
      throw new BadInputException(
          recording.name() + ": " + matches.length + " channels are called '" + name + "'");
    }
    return matches[0];
  }

  /**
   * The channels that all {@code recordings} of the data set {@code source} have, in the first's
   * order.
   */
  public static List<String> commonNames(String source, List<Recording> recordings) {
    List<String> first = recordings.get(0).channels().stream().map(Channel::name).toList();
    List<String> common =
        first.stream().filter(name -> recordings.stream().allMatch(r -> has(r, name))).toList();
    if (common.isEmpty()) {
      throw new BadInputException(
          source + ": no channel is in every recording; the first has " + first);
    }
    if (recordings.stream().anyMatch(recording -> recording.channels().size() > common.size())) {
      Warnings.warn("using the channels that every recording has: " + String.join(", ", common));
    }
    return common;
  }

  /** For each channel, the first unit that any of {@code recordings} states; empty if none does. */
  public static List<String> statedUnits(List<Recording> recordings, List<String> names) {
    return names.stream()
        .map(
            name ->
                recordings.stream()
                    .map(r -> r.channels().get(indexOf(r, name)).unit())
                    .filter(unit -> !unit.isEmpty())
                    .findFirst()
                    .orElse(""))
        .toList();
  }

  /** Whether {@code recording} has a channel of this name, in any case. */
  public static boolean has(Recording recording, String name) {
    return recording.channels().stream().anyMatch(channel -> channel.name().equalsIgnoreCase(name));
  }

  private static String unpunctuated(String name) {
    int end = name.length();
    while (end > 1 && ",.;: ".indexOf(name.charAt(end - 1)) >= 0) {
      end--;
    }
    return name.substring(0, end);
  }

  /** The recording that the channels are chosen from. */
  public Recording source() {
    return source;
  }

  private double factor(Channel channel, String wanted) {
    if (channel.unit().isEmpty() || wanted.isEmpty()) {
      return 1;
    }
    return Units.factor(channel.unit(), wanted)
        .orElseGet(
            () -> {
              Warnings.warn(
                  source.name()
                      + ": channel "
                      + channel.name()
                      + " is in "
                      + channel.unit()
                      + ", which cannot be converted to the model's "
                      + wanted
                      + "; its values are used as they are");
              return 1;
            });
  }

  @Override
  public String name() {
    return source.name();
  }

  @Override
  public List<Channel> channels() {
    return channels;
  }

  @Override
  public List<Annotation> annotations() {
    return source.annotations();
  }

  @Override
  public long nextStored(int channel, long from) {
    return RecordingWithGaps.nextStored(source, indices[channel], from);
  }

  @Override
  public double[] read(int channel, long from, int count) {
    double[] values = source.read(indices[channel], from, count);
    if (factors[channel] != 1) {
      Arrays.setAll(values, i -> values[i] * factors[channel]);
    }
    return values;
  }
}

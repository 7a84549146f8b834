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

package org.biomil.data.internal.beats;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Supplier;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.signals.ChannelView;
import org.jspecify.annotations.Nullable;

/** The beats of one channel of a recording, detected once, when first asked for. */
public final class ReferenceChannel implements Supplier<List<Annotation>> {
  private static final double PIECE_SECONDS = 1800;
  private static final double MARGIN_SECONDS = 10;
  private static final double SAME_BEAT_SECONDS = 0.15;
  private static final int LONGEST_PIECE = 1 << 23;

  private final Recording recording;
  private final int index;
  private final Recording others;
  private @Nullable List<Annotation> beats;

  private ReferenceChannel(Recording recording, String name) {
    this.recording = recording;
    index = ChannelView.indexOf(recording, name);
    List<Channel> rest = new ArrayList<>(recording.channels());
    rest.remove(index);
    if (rest.isEmpty()) {
      throw new BadInputException(
          recording.name()
              + ": expected a sensor channel beside the reference "
              + name
              + ", found none");
    }
    others =
        new ChannelView(
            recording,
            rest.stream().map(Channel::name).toList(),
            rest.stream().map(Channel::unit).toList());
  }

  /**
   * The bags with the beats of channel {@code name} as their reference, and without that channel.
   */
  public static List<Bag> apply(List<Bag> bags, String name) {
    IdentityHashMap<Recording, ReferenceChannel> known = new IdentityHashMap<>();
    List<Bag> result = new ArrayList<>();
    for (Bag bag : bags) {
      Segment segment = bag.segment();
      ReferenceChannel reference =
          known.computeIfAbsent(segment.recording(), source -> new ReferenceChannel(source, name));
      result.add(
          bag.withContent(new Segment(reference.others, segment.start(), segment.end()))
              .withBeats(reference));
    }
    return result;
  }

  /** The reference times of a bag that must have some, from whatever source. */
  public static double[] times(Bag bag) {
    return bag
        .beats()
        .orElseThrow(
            () ->
                new BadInputException(
                    bag.segment().recording().name()
                        + ": has no reference beats; name an ECG or pulse channel with --reference, or give the"
                        + " manifest a beats column"))
        .stream()
        .mapToDouble(Annotation::time)
        .toArray();
  }

  @Override
  public synchronized List<Annotation> get() {
    if (beats == null) {
      beats = detect();
    }
    return beats;
  }

  private List<Annotation> detect() {
    Channel channel = recording.channels().get(index);
    long piece = (long) Math.ceil(Math.min(LONGEST_PIECE, PIECE_SECONDS * channel.rate()));
    long margin = (long) Math.min(LONGEST_PIECE, MARGIN_SECONDS * channel.rate());
    List<Annotation> found = new ArrayList<>();
    double last = Double.NEGATIVE_INFINITY;
    for (long start = 0; start < channel.samples(); start += piece) {
      long from = Math.max(0, start - margin);
      double[] raw =
          recording.read(
              index, from, (int) (Math.min(channel.samples(), start + piece + margin) - from));
      float[] signal = new float[raw.length];
      for (int i = 0; i < raw.length; i++) {
        signal[i] = (float) raw[i];
      }
      for (int beat : BeatDetector.detect(signal, channel.rate())) {
        double time = (from + beat) / channel.rate();
        if (from + beat >= start
            && from + beat < start + piece
            && time > last + SAME_BEAT_SECONDS) {
          found.add(new Annotation(time, 0, ""));
          last = time;
        }
      }
    }
    if (found.isEmpty()) {
      throw new BadInputException(
          recording.name()
              + ": expected an ECG or a pulse wave in channel "
              + channel.name()
              + ", found no beats");
    }
    return Collections.unmodifiableList(found);
  }
}

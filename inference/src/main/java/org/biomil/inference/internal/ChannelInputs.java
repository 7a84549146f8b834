package org.biomil.inference.internal;

import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.quality.SignalProfile;
import org.biomil.data.internal.signals.ChannelView;
import org.biomil.networks.internal.Added;

/**
 * Channels by name.
 *
 * @param units the unit of each in the training data; empty where it stated none
 * @param profile what the training signals were like
 */
public record ChannelInputs(
    List<String> names,
    List<String> units,
    @Added("{\"seconds\": 0, \"channels\": []}") SignalProfile profile)
    implements Inputs {
  /** Checks that each channel has a unit. */
  public ChannelInputs {
    if (names.size() != units.size() || names.isEmpty()) {
      throw new BadInputException(
          "the model reads "
              + units.size()
              + " channel(s), but "
              + names.size()
              + " are named: "
              + names);
    }
  }

  static ChannelInputs of(Dataset data, List<String> wanted) {
    List<Recording> recordings = recordings(data);
    List<String> names =
        wanted.isEmpty() ? ChannelView.commonNames(data.name(), recordings) : List.copyOf(wanted);
    return new ChannelInputs(
        names, ChannelView.statedUnits(recordings, names), SignalProfile.UNKNOWN);
  }

  /**
   * These inputs under the names that they have in {@code data}: those {@code wanted}, or else
   * their own. If the data has just as many channels, the others stand in for those that it lacks,
   * in order.
   */
  public ChannelInputs in(Dataset data, List<String> wanted) {
    List<Recording> recordings = recordings(data);
    List<String> missing =
        names.stream()
            .filter(name -> !recordings.stream().allMatch(r -> ChannelView.has(r, name)))
            .toList();
    List<String> found = wanted.isEmpty() ? names : wanted;
    if (wanted.isEmpty() && !missing.isEmpty()) {
      List<String> present = ChannelView.commonNames(data.name(), recordings);
      if (present.size() != names.size()) {
        throw new BadInputException(
            data.name()
                + ": has the channels "
                + present
                + ", but the first model reads "
                + names
                + "; --channels names the ones to use in their place");
      }
      Iterator<String> others =
          present.stream()
              .filter(name -> names.stream().noneMatch(own -> own.equalsIgnoreCase(name)))
              .iterator();
      found = names.stream().map(name -> missing.contains(name) ? others.next() : name).toList();
      Warnings.warn("using the channels " + found + " in place of the first model's " + names);
    }
    return new ChannelInputs(found, units, SignalProfile.UNKNOWN);
  }

  private static List<Recording> recordings(Dataset data) {
    return data.bags().stream().map(bag -> bag.segment().recording()).distinct().toList();
  }

  @Override
  public List<Bag> select(List<Bag> bags) {
    IdentityHashMap<Recording, Recording> views = new IdentityHashMap<>();
    return bags.stream().map(bag -> bag.withContent(select(bag.segment(), views))).toList();
  }

  private Segment select(Segment segment, Map<Recording, Recording> views) {
    Recording view =
        views.computeIfAbsent(segment.recording(), source -> new ChannelView(source, names, units));
    return new Segment(view, segment.start(), segment.end());
  }
}

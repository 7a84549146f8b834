package org.biomil.training.internal;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.internal.labels.Spans;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.quality.SignalProfile;
import org.biomil.data.internal.quality.SignalQuality;
import org.biomil.inference.internal.ChannelInputs;
import org.biomil.inference.internal.Inputs;

/**
 * Training data without the bags that are mostly dead signal.
 *
 * @param inputs what the model reads, with the profile of the signals
 */
record UsableBags(Dataset data, Inputs inputs) {
  private static final int MOST_LABELS = 8;

  /** Reads every signal once, and warns of the bags that it leaves out. */
  static UsableBags of(Dataset data, Inputs inputs) {
    if (!(inputs instanceof ChannelInputs signals)) {
      return new UsableBags(data, inputs);
    }
    List<SignalQuality> qualities = SignalQuality.of(inputs.select(data.bags()));
    SignalProfile profile = SignalProfile.of(qualities);
    Map<Boolean, List<Integer>> byUse =
        IntStream.range(0, data.size())
            .boxed()
            .collect(Collectors.partitioningBy(b -> isUsable(qualities.get(b), profile)));
    int[] kept = byUse.getOrDefault(true, List.of()).stream().mapToInt(b -> b).toArray();
    if (kept.length == 0) {
      throw new BadInputException(
          data.name()
              + ": no bag has usable signal; in all, most of "
              + String.join(", ", signals.names())
              + " is flat, missing or pinned at the end of the range");
    }
    if (kept.length < data.size()) {
      warn(byUse.getOrDefault(false, List.of()).stream().map(data.bags()::get).toList(), data);
    }
    return new UsableBags(
        data.select(kept), new ChannelInputs(signals.names(), signals.units(), profile));
  }

  private static boolean isUsable(SignalQuality quality, SignalProfile profile) {
    return quality.suffices(Spans.seconds(quality.usable(profile)), profile);
  }

  private static void warn(List<Bag> dead, Dataset data) {
    Map<String, Long> labels =
        dead.stream()
            .flatMap(bag -> bag.label().stream())
            .collect(Collectors.groupingBy(label -> label, TreeMap::new, Collectors.counting()));
    Warnings.warn(
        "leaving out "
            + dead.size()
            + " of "
            + data.size()
            + " training bags as unusable: most of their signal is flat, missing or pinned."
            + " The first is bag "
            + dead.get(0).id()
            + (labels.isEmpty() || labels.size() > MOST_LABELS ? "" : "; by label " + labels));
  }
}

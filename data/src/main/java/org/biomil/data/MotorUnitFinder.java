package org.biomil.data;

import java.util.Arrays;
import java.util.List;
import org.biomil.data.internal.emg.Decomposer;
import org.biomil.data.internal.emg.MuscleBags;
import org.biomil.data.internal.emg.NeedleChannel;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.Units;
import org.biomil.data.internal.threads.Parallel;

/**
 * Finds and measures the motor units of needle EMG recordings, which gives the bags that {@code
 * bif}, {@code fib} and {@code nddf} learn from. It looks at no labels, and at one recording at a
 * time. Immutable.
 *
 * <pre>{@code
 * MotorUnits units = MotorUnitFinder.defaults().find(Datasets.read(Path.of("manifest.csv")));
 * units.write(Path.of("bags.csv"));
 * }</pre>
 */
public final class MotorUnitFinder {
  /** Whose units make one bag. */
  public enum Grouping {
    /** A subject's, in one muscle where the manifest names it. */
    MUSCLE,
    /** A subject's, in all muscles. */
    SUBJECT,
    /** Those of one row of the manifest. */
    RECORDING
  }

  private final String channel;
  private final String unit;
  private final Grouping grouping;

  private MotorUnitFinder(String channel, String unit, Grouping grouping) {
    this.channel = channel;
    this.unit = unit;
    this.grouping = grouping;
  }

  /** Reads each recording's needle channel, and makes a bag of each muscle. */
  public static MotorUnitFinder defaults() {
    return new MotorUnitFinder("", "", Grouping.MUSCLE);
  }

  /** A copy that reads the channel of this name. */
  public MotorUnitFinder channel(String name) {
    return new MotorUnitFinder(name, unit, grouping);
  }

  /** A copy that takes signals which state no voltage to be in V, mV or uV, and does not guess. */
  public MotorUnitFinder voltageUnit(String symbol) {
    if (Units.factor(symbol, "uV").isEmpty()) {
      throw new BadInputException("expected the unit V, mV or uV, found '" + symbol + "'");
    }
    return new MotorUnitFinder(channel, symbol, grouping);
  }

  /** A copy that makes bags in this way. */
  public MotorUnitFinder bagBy(Grouping grouping) {
    return new MotorUnitFinder(channel, unit, grouping);
  }

  /**
   * The units of every recording. One that has none, or cannot be used, gets a remark and a
   * warning.
   *
   * @throws BadInputException if the bags are not signals, if recordings of one bag differ in their
   *     labels, or if no recording has a unit
   */
  public MotorUnits find(Dataset recordings) {
    if (recordings.bags().stream().anyMatch(bag -> !(bag.content() instanceof Segment))) {
      throw new BadInputException(
          recordings.name() + ": expected a manifest of needle EMG recordings, found a bag table");
    }
    List<String> bags =
        MuscleBags.names(recordings, grouping != Grouping.RECORDING, grouping == Grouping.MUSCLE);
    Decomposition[] found = new Decomposition[recordings.size()];
    Parallel.forEach(
        found.length, i -> found[i] = decompose(recordings.bags().get(i), bags.get(i)));
    MuscleBags.warnings(Arrays.asList(found)).forEach(Warnings::warn);
    if (Arrays.stream(found).allMatch(one -> one.trains().isEmpty())) {
      throw new BadInputException(
          "%s: found no motor unit; %s: %s"
              .formatted(
                  recordings.name(),
                  found[0].source().segment().recording().name(),
                  String.join("; ", found[0].remarks())));
    }
    return new MotorUnits(recordings, List.of(found));
  }

  private Decomposition decompose(Bag source, String bag) {
    try {
      NeedleChannel needle = NeedleChannel.read(source.segment(), channel, unit);
      List<MotorUnitTrain> trains =
          Decomposer.decompose(needle.microvolts(), needle.rate(), needle.start());
      return new Decomposition(source, bag, trains, needle.remarks(trains));
    } catch (BadInputException unusable) {
      String name = source.segment().recording().name();
      String why = String.valueOf(unusable.getMessage()).replace(name + ": ", "");
      return new Decomposition(source, bag, List.of(), List.of(why));
    }
  }
}

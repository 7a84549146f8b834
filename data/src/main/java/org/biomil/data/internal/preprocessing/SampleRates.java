package org.biomil.data.internal.preprocessing;

import java.util.List;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.internal.dsp.SignalMath;

/** The sampling rates of bags of signal, in Hz. */
public final class SampleRates {
  private SampleRates() {}

  /** The rate of each bag's fastest channel, in ascending order. */
  public static double[] of(List<Bag> bags) {
    return bags.stream()
        .map(bag -> bag.segment().recording().channels())
        .mapToDouble(channels -> channels.stream().mapToDouble(Channel::rate).max().orElseThrow())
        .sorted()
        .toArray();
  }

  /** {@code asked} if it is above 0, and otherwise the median rate. */
  public static double choose(double asked, List<Bag> bags) {
    return asked > 0 ? asked : SignalMath.median(of(bags));
  }
}

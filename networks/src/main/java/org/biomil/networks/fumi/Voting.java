package org.biomil.networks.fumi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.biomil.data.Event;

/** The paper's rule: a beat is where two channels pass a threshold within a neighbourhood. */
final class Voting {
  private Voting() {}

  private record Vote(int channel, int sample, double ratio) {}

  /** The beats, each at the highest ratio of its neighbourhood. A lone channel decides alone. */
  static List<Event> beats(Confidences confidences, double threshold, int neighbourhood) {
    List<Vote> votes = new ArrayList<>();
    for (int c = 0; c < confidences.samples().length; c++) {
      for (int i = 0; i < confidences.samples()[c].length; i++) {
        if (confidences.ratios()[c][i] > threshold) {
          votes.add(new Vote(c, confidences.samples()[c][i], confidences.ratios()[c][i]));
        }
      }
    }
    votes.sort(Comparator.comparingInt(Vote::sample));
    boolean alone = Arrays.stream(confidences.samples()).filter(own -> own.length > 0).count() < 2;
    List<Event> beats = new ArrayList<>();
    int first = 0;
    for (int v = 0; v < votes.size(); v++) {
      Vote vote = votes.get(v);
      while (votes.get(first).sample() < vote.sample() - neighbourhood) {
        first++;
      }
      boolean seconded = alone;
      boolean highest = true;
      for (int o = first;
          o < votes.size() && votes.get(o).sample() <= vote.sample() + neighbourhood;
          o++) {
        Vote other = votes.get(o);
        seconded |= other.channel() != vote.channel();
        highest &= o < v ? other.ratio() < vote.ratio() : other.ratio() <= vote.ratio();
      }
      if (seconded && highest) {
        beats.add(new Event(confidences.excerpt().time(vote.sample()), Rhythm.LABEL, vote.ratio()));
      }
    }
    return beats;
  }
}

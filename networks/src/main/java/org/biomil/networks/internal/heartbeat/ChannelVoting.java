package org.biomil.networks.internal.heartbeat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.biomil.data.Event;

/** The paper's rule: a beat is where two channels pass a threshold within a neighbourhood. */
final class ChannelVoting {
  private ChannelVoting() {}

  private record Vote(int channel, int sample, double ratio) {}

  /**
   * A neighbourhood that confirms a beat.
   *
   * @param support the sum of its votes' log ratios over the threshold
   */
  private record Poll(Event beat, double support) {}

  /**
   * The beats. A lone channel decides alone. The paper does not say which of the many
   * neighbourhoods around one heartbeat stands for it: here the best supported does, at the centre
   * of its votes.
   *
   * @param neighbourhood ticks
   * @param refractory the ticks within which a beat suppresses any with less support
   */
  static List<Event> beats(
      Confidences confidences, double threshold, int neighbourhood, int refractory) {
    Excerpt excerpt = confidences.excerpt();
    List<Vote> votes = votes(confidences, threshold);
    boolean alone = Arrays.stream(confidences.samples()).filter(own -> own.length > 0).count() < 2;
    int reach = excerpt.samples(neighbourhood);
    List<Poll> polls = new ArrayList<>();
    int first = 0;
    int end = 0;
    for (Vote vote : votes) {
      while (votes.get(first).sample() < vote.sample() - reach) {
        first++;
      }
      while (end < votes.size() && votes.get(end).sample() <= vote.sample() + reach) {
        end++;
      }
      List<Vote> near = votes.subList(first, end);
      if (!alone && near.stream().allMatch(other -> other.channel() == vote.channel())) {
        continue;
      }
      if (!excerpt.analysis().original()) {
        polls.add(poll(excerpt, near, threshold));
      } else if (highest(near).equals(vote)) {
        // Release 1 has no refractory time, and puts a beat at each highest ratio.
        polls.add(
            new Poll(new Event(excerpt.time(vote.sample()), TrackedBeats.LABEL, vote.ratio()), 0));
      }
    }
    return apart(polls, refractory / HeartbeatAnalysis.TICKS);
  }

  private static List<Vote> votes(Confidences confidences, double threshold) {
    List<Vote> votes = new ArrayList<>();
    for (int c = 0; c < confidences.samples().length; c++) {
      for (int i = 0; i < confidences.samples()[c].length; i++) {
        if (confidences.ratios()[c][i] > threshold) {
          votes.add(new Vote(c, confidences.samples()[c][i], confidences.ratios()[c][i]));
        }
      }
    }
    votes.sort(Comparator.comparingInt(Vote::sample));
    return votes;
  }

  /** The vote with the highest ratio; of equals, the first. */
  private static Vote highest(List<Vote> votes) {
    Vote highest = votes.get(0);
    for (Vote vote : votes) {
      highest = vote.ratio() > highest.ratio() ? vote : highest;
    }
    return highest;
  }

  private static Poll poll(Excerpt excerpt, List<Vote> votes, double threshold) {
    double support = 0;
    double moment = 0;
    for (Vote vote : votes) {
      double weight = Math.max(Double.MIN_NORMAL, Math.log(vote.ratio() / threshold));
      support += weight;
      moment += weight * vote.sample();
    }
    return new Poll(
        new Event(excerpt.time(moment / support), TrackedBeats.LABEL, highest(votes).ratio()),
        support);
  }

  private static List<Event> apart(List<Poll> polls, double seconds) {
    polls.sort(Comparator.comparingDouble(Poll::support).reversed());
    NavigableMap<Double, Event> beats = new TreeMap<>();
    for (Poll poll : polls) {
      double time = poll.beat().time();
      if (beats.subMap(time - seconds, time + seconds).isEmpty()) {
        beats.put(time, poll.beat());
      }
    }
    return List.copyOf(beats.values());
  }
}

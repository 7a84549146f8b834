package org.biomil.networks.lpanet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.biomil.data.Event;
import org.biomil.networks.internal.Target;
import org.biomil.networks.lpanet.WindowStitcher.Mark;

/** Turns instances into candidate events: one for each instance that outscores its neighbours. */
final class EventPicker {
  private EventPicker() {}

  /**
   * The candidates in time order. Each lies at the mean time of the neighbours that score at least
   * half as high, weighted by their scores.
   *
   * @param echo the seconds within which instances are neighbours
   */
  static List<Event> of(List<Mark> all, Target.Classes classes, double echo) {
    List<Mark> marks = all.stream().filter(mark -> mark.end() > mark.start()).toList();
    List<Event> events = new ArrayList<>();
    for (int c = classes.multiLabel() ? 0 : 1; c < classes.names().size(); c++) {
      for (int i = 0; i < marks.size(); i++) {
        double[] own = marks.get(i).probabilities();
        double time = classes.multiLabel() || leads(own, c) ? peak(marks, i, c, echo) : Double.NaN;
        if (!Double.isNaN(time)) {
          events.add(new Event(time, classes.names().get(c), own[c]));
        }
      }
    }
    events.sort(Comparator.comparingDouble(Event::time));
    return events;
  }

  /** Whether {@code c} is the first of the likeliest classes other than the normal one. */
  private static boolean leads(double[] probabilities, int c) {
    for (int other = 1; other < probabilities.length; other++) {
      if (probabilities[other] > probabilities[c]
          || (other < c && probabilities[other] == probabilities[c])) {
        return false;
      }
    }
    return true;
  }

  /**
   * The time of the event at mark {@code i}; NaN if a neighbour beats it, or ties and is earlier.
   */
  private static double peak(List<Mark> marks, int i, int c, double echo) {
    double own = marks.get(i).probabilities()[c];
    double time = marks.get(i).time();
    double weight = own;
    double moment = 0;
    for (int step = -1; step <= 1; step += 2) {
      for (int j = i + step;
          j >= 0 && j < marks.size() && Math.abs(marks.get(j).time() - time) <= echo;
          j += step) {
        double other = marks.get(j).probabilities()[c];
        if (other > own || (other == own && j < i)) {
          return Double.NaN;
        }
        if (other >= own / 2) {
          weight += other;
          moment += other * (marks.get(j).time() - time);
        }
      }
    }
    return weight > 0 ? time + moment / weight : time;
  }
}

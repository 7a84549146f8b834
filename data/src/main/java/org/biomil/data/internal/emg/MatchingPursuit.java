package org.biomil.data.internal.emg;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.biomil.data.internal.emg.ResidualSignal.Firing;

/** Matching pursuit: assigns potentials to templates by shape alone, the best fit first. */
final class MatchingPursuit {
  private static final int PASSES = 3;
  private static final int NEAR = 35;
  private static final int OPENINGS = 5;
  private static final int MOST_OVERLAPPING = 4;

  /** Above this evidence a firing fits so well that no other reading needs trying. */
  private static final double CLEAN = 2.3;

  private record Offer(Firing firing, double gain) {}

  private static final Comparator<Offer> BEST_FIRST = Comparator.comparingDouble(o -> -o.gain);

  private MatchingPursuit() {}

  /** Subtracts every firing that pays from {@code signal}. */
  static ResidualSignal of(float[] signal, List<SpikeShape> shapes) {
    ResidualSignal peeling = new ResidualSignal(signal, shapes);
    for (int pass = 0; pass < PASSES; pass++) {
      PriorityQueue<Offer> offers = new PriorityQueue<>(BEST_FIRST);
      offers.addAll(offers(peeling, 0, signal.length));
      for (Offer offer = offers.poll(); offer != null; offer = offers.poll()) {
        Firing firing = offer.firing;
        // A match whose residual was changed by a nearby subtraction waits for the next pass.
        if (Math.abs(peeling.gain(firing) - offer.gain) < 0.1 * offer.gain
            && !peeling.isRefractory(firing)
            && !outbid(peeling, offer)) {
          peeling.subtract(firing);
        }
      }
    }
    return peeling;
  }

  private static boolean outbid(ResidualSignal peeling, Offer offer) {
    int at = offer.firing.sample();
    return offers(peeling, at - NEAR, at + NEAR).stream().anyMatch(o -> o.gain > 1.2 * offer.gain);
  }

  private static List<Offer> offers(ResidualSignal peeling, int from, int to) {
    List<Offer> offers = new ArrayList<>();
    for (int unit = 0; unit < peeling.shapes().size(); unit++) {
      for (Firing firing : peeling.candidates(unit, from, to)) {
        offers.add(new Offer(firing, peeling.gain(firing)));
      }
    }
    return offers;
  }

  /** Where potentials overlap, the best first fit may be wrong: tries other openings there. */
  static void resolveOverlaps(ResidualSignal peeling) {
    int done = 0;
    for (Firing firing : peeling.between(0, Integer.MAX_VALUE)) {
      if (firing.sample() >= done && peeling.contains(firing)) {
        int from = firing.sample() - NEAR;
        int to = firing.sample() + 3 * NEAR / 2;
        if (peeling.between(from, to).size() > 1 || peeling.evidence(firing) < CLEAN) {
          reread(peeling, from, to);
          done = firing.sample() + NEAR;
        }
      }
    }
  }

  private static void reread(ResidualSignal peeling, int from, int to) {
    List<Firing> best = peeling.between(from, to);
    double most = peeling.explained();
    best.forEach(peeling::restore);
    List<Offer> openings = offers(peeling, from, to);
    openings.sort(BEST_FIRST);
    for (Offer opening : openings.subList(0, Math.min(OPENINGS, openings.size()))) {
      List<Firing> reading = complete(peeling, opening.firing, from, to);
      if (peeling.explained() > most) {
        most = peeling.explained();
        best = reading;
      }
      reading.forEach(peeling::restore);
    }
    best.forEach(peeling::subtract);
  }

  /** Subtracts {@code opening} and whatever pays after it, refitting as each firing is added. */
  private static List<Firing> complete(ResidualSignal peeling, Firing opening, int from, int to) {
    List<Firing> reading = new ArrayList<>(List.of(opening));
    peeling.subtract(opening);
    for (int n = 1; n < MOST_OVERLAPPING && extend(peeling, reading, from, to); n++) {
      for (int refits = reading.size(); refits > 0; refits--) {
        peeling.restore(reading.remove(0));
        extend(peeling, reading, from, to);
      }
    }
    return reading;
  }

  private static boolean extend(ResidualSignal peeling, List<Firing> reading, int from, int to) {
    List<Firing> best =
        offers(peeling, from, to).stream().min(BEST_FIRST).map(Offer::firing).stream().toList();
    best.forEach(peeling::subtract);
    return reading.addAll(best);
  }
}

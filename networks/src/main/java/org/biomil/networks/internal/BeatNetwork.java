package org.biomil.networks.internal;

import java.util.List;
import org.biomil.data.Event;
import org.biomil.data.Recording;
import org.biomil.data.Span;

/** A network for {@link Target.Beats}. It can follow a signal that is still arriving. */
public interface BeatNetwork extends Network {
  /** Starts on a signal at time 0. The follower needs no native memory and no lock. */
  Follower follow();

  /** The learned beat shapes, {@code [shape][sample]}, each centred on its main peak. */
  double[][] shapes();

  /** The samples per second of {@link #shapes()}. */
  double shapeRate();

  /** Finds the beats that {@link Network#score} would, however the signal is cut up. */
  interface Follower {
    /**
     * Reads as far as it can.
     *
     * @param signal all that has arrived, of which only the part from {@link #needs()} is read
     * @param ended whether no more will come
     */
    Findings advance(Recording signal, boolean ended);

    /** The earliest second that may still be read. */
    double needs();

    /** The most seconds of signal that can follow a beat before it is reported. */
    double delay();
  }

  /** What became certain since the last call, in time order. */
  record Findings(List<Event> beats, List<Span> unusable) {}
}

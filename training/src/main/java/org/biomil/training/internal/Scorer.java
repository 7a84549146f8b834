package org.biomil.training.internal;

import java.util.Arrays;
import java.util.List;
import org.biomil.inference.internal.UsableScoring;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Scores;

/** Scores the validation bags of a fit. */
public interface Scorer {
  /** In this process. */
  Scorer LOCAL =
      (run, network, bags) ->
          new UsableScoring(run.description(), network)
              .scores(Arrays.stream(bags).mapToObj(run.bags()::get).toList());

  /** The scores that {@code network} gives to the bags of {@code run} at these indices. */
  List<Scores> score(Run run, Network network, int[] bags);
}

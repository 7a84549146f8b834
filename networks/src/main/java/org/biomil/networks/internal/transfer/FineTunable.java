package org.biomil.networks.internal.transfer;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.biomil.data.Bag;
import org.biomil.networks.internal.Family;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;

/**
 * A family whose training can start from one of its trained networks.
 *
 * @param <S> the family's settings
 */
public interface FineTunable<S extends Record> extends Family<S> {
  /**
   * The family's settings that may differ from the first network's, as they shape neither the
   * preprocessing nor the graph. Those of the schedule need not be named.
   */
  Set<String> adjustable();

  /** The defaults of fine-tuning that follow from the new bags. */
  default Map<String, String> fineTuningDefaults(S settings, List<Bag> bags) {
    Map<String, String> defaults = new HashMap<>(defaultsFor(settings, bags));
    defaults.keySet().retainAll(List.of("epochs", "batch-size"));
    return defaults;
  }

  /** As {@link #fit}, from the preprocessing, graphs and weights of {@code first}, which stays. */
  Network fineTune(Job<S> job, Network first);
}

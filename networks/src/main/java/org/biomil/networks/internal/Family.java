package org.biomil.networks.internal;

import java.util.List;
import java.util.Map;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.networks.internal.encoder.OwnParts;

/**
 * One kind of model, such as {@code lpanet}. Implementations are listed in {@code
 * META-INF/services}. Creating one must not start ND4J, so that help and listings stay quick.
 *
 * @param <S> the settings: a record whose components carry {@link Setting}
 */
public interface Family<S extends Record> {
  /** The key in {@link #presets()} that applies when the user names no preset. */
  String DEFAULT_PRESET = "default";

  /** The name on the command line and in model files. */
  String name();

  /** One line for {@code biomil models}. */
  String summary();

  /** The class of the settings record. */
  Class<S> settingsType();

  /**
   * Each preset's differences from the defaults declared in {@link Setting}, by setting name. They
   * may include {@link Protocol}'s settings. Presets do not inherit from one another.
   */
  Map<String, Map<String, String>> presets();

  /**
   * What {@code biomil tune} searches by default: by setting name, {@code uniform(a, b)}, {@code
   * log(a, b)}, {@code int(a, b)} or {@code choice(a | b | c)}.
   */
  Map<String, String> searchSpace();

  /**
   * Settings of the default preset that follow from the training bags, such as the depth of a trunk
   * from their length. What the user has set is kept.
   */
  default Map<String, String> defaultsFor(S settings, List<Bag> bags) {
    return Map.of();
  }

  /** Settings whose defaults change, in every preset, with the user's own encoder or loss. */
  default Map<String, String> defaultsWith(OwnParts parts) {
    return Map.of();
  }

  /** What the labels of {@code data} mean to this family. Most learn classes. */
  default Target target(Dataset data, S settings, Protocol protocol) {
    return Target.Classes.of(data, protocol.normalClass());
  }

  /**
   * Learns from the job's bags. The same job gives the same network.
   *
   * @throws org.biomil.data.BadInputException if the bags or settings do not suit this family
   */
  Network fit(Job<S> job);

  /** Rebuilds a network from its {@link Network#state()} and {@link Network#graphs()}. */
  Network restore(Stored stored);

  /** Whether {@link #fit} trains one member per split; otherwise ensembles are refused. */
  default boolean buildsEnsembles() {
    return false;
  }

  /** The names of the presets, sorted, without the default. */
  default List<String> presetNames() {
    return presets().keySet().stream().filter(p -> !p.equals(DEFAULT_PRESET)).sorted().toList();
  }
}

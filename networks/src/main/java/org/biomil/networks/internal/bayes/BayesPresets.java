package org.biomil.networks.internal.bayes;

import java.util.HashMap;
import java.util.Map;

/** Presets of models that need no validation subjects, so that all bags go into the fit. */
public final class BayesPresets {
  private BayesPresets() {}

  /** Each line is a preset's name followed by its settings as {@code name=value}. */
  public static Map<String, Map<String, String>> of(String... lines) {
    Map<String, Map<String, String>> presets = new HashMap<>();
    for (String line : lines) {
      String[] words = line.split("[ =]", -1);
      Map<String, String> settings = new HashMap<>(Map.of("validation", "0", "threshold", "0.5"));
      for (int i = 1; i < words.length; i += 2) {
        settings.put(words[i], words[i + 1]);
      }
      presets.put(words[0], Map.copyOf(settings));
    }
    return Map.copyOf(presets);
  }
}

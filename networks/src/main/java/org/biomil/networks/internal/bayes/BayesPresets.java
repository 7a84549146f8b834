package org.biomil.networks.internal.bayes;

import java.util.HashMap;
import java.util.Map;
import org.biomil.data.internal.settings.SettingText;

/** Presets of models that need no validation subjects, so that all bags go into the fit. */
public final class BayesPresets {
  private BayesPresets() {}

  /** Each line is a preset's name followed by its settings as {@code name=value}. */
  public static Map<String, Map<String, String>> of(String... lines) {
    Map<String, Map<String, String>> presets = new HashMap<>();
    for (String line : lines) {
      String[] words = (line + " ").split(" ", 2);
      Map<String, String> settings = new HashMap<>(Map.of("validation", "0", "threshold", "0.5"));
      settings.putAll(SettingText.assignments(words[1]));
      presets.put(words[0], Map.copyOf(settings));
    }
    return Map.copyOf(presets);
  }
}

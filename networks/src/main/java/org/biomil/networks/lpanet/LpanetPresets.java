package org.biomil.networks.lpanet;

import java.util.HashMap;
import java.util.Map;
import org.biomil.data.internal.settings.SettingText;

/** Settings by name, as the three families share them. */
final class LpanetPresets {
  /**
   * Section 3.1 of the paper, less the cropping. It averages the later epochs where the paper picks
   * one: a few validation patients may pick the first.
   */
  static final Map<String, String> PAPER =
      of(
          "rate=150 low-cut=0.5 high-cut=50 normalization=none standardize=false pad-seconds=20",
          "conv-maps=6,7,5 conv-widths=21,13,9 conv-pools=7,6,6 batch-norm=false hidden=50",
          "initialization=fan-in filter-bank=false",
          "gain=0 noise=0 epochs=100 batch-size=256 balance=true average-weights=0.5");

  /** What our own defaults have in common. */
  static final Map<String, String> DEFAULT =
      of("learning-rate=0.004 decay=cosine weight-decay=0.05");

  private LpanetPresets() {}

  /** The settings in {@code lines}, each of which lists {@code name=value} between spaces. */
  static Map<String, String> of(String... lines) {
    return with(Map.of(), lines);
  }

  /** {@code base}, changed by the settings in {@code lines}. */
  static Map<String, String> with(Map<String, String> base, String... lines) {
    Map<String, String> settings = new HashMap<>(base);
    settings.putAll(SettingText.assignments(lines));
    return Map.copyOf(settings);
  }
}

package org.biomil.networks.fumi;

import java.util.Map;
import java.util.Random;
import org.biomil.networks.internal.Progress;

/**
 * {@code dl-fumi}: target and background atoms learned together by expectation-maximisation. Use it
 * for a personal heartbeat model, or where a finding adds a pattern to some instances of a bag.
 */
public final class DlFumiFamily extends DictionaryFamily<FumiOptions> {
  /** For the service loader. */
  public DlFumiFamily() {
    super(
        "dl-fumi",
        "dictionary learning: every heartbeat from a bed sensor or pulse wave; also bag tables",
        FumiOptions.class);
  }

  @Override
  public Map<String, Map<String, String>> presets() {
    return Map.of(
        DEFAULT_PRESET,
        Map.of("validation", "0"),
        "paper",
        published(
            Map.of("target-atoms", "3", "gamma", "0.005", "psi", "1.5", "iterations", "100")));
  }

  @Override
  public Map<String, String> searchSpace() {
    return Map.of(
        "target-atoms", "int(1, 8)",
        "background-atoms", "int(2, 16)",
        "lambda", "log(0.001, 0.1)",
        "ridge", "log(0.01, 1000)");
  }

  @Override
  DetectionSettings detection(FumiOptions settings) {
    return settings.detection();
  }

  @Override
  Dictionary dictionary(
      UnitLengthBags bags, FumiOptions settings, Random random, Progress progress) {
    return new FumiEm(bags, InitialAtoms.of(bags, settings, random), settings).run(progress);
  }
}

package org.biomil.networks.fumi;

import java.util.Map;
import java.util.Random;
import org.biomil.networks.internal.Progress;
import org.biomil.networks.internal.Setting;
import org.biomil.networks.internal.kernels.DoubleRows;

/**
 * {@code em-dd}: the paper's comparison. One target concept comes from EM-DD and the background
 * from K-SVD of the negative bags; the detector is that of {@link DlFumiFamily}.
 */
public final class EmDdFamily extends DictionaryFamily<EmDdFamily.Options> {
  record Options(
      @Setting(value = "10", min = 1, max = 1000, doc = "random starts of EM-DD") int starts,
      @Setting(value = "true", doc = "learn a scale for each feature") boolean learnScales,
      @Setting(value = "2", min = 1, max = 192, doc = "background atoms per instance in K-SVD")
          int sparsity,
      DetectionSettings detection) {}

  /** For the service loader. */
  public EmDdFamily() {
    super(
        "em-dd",
        "one diverse-density concept over a K-SVD background: the baseline for dl-fumi",
        Options.class);
  }

  @Override
  public Map<String, Map<String, String>> presets() {
    return Map.of(DEFAULT_PRESET, published(Map.of("mask", "true")), "paper", published(Map.of()));
  }

  @Override
  public Map<String, String> searchSpace() {
    return Map.of(
        "background-atoms", "int(2, 16)",
        "learn-scales", "choice(true | false)",
        "ridge", "log(0.01, 1000)");
  }

  @Override
  DetectionSettings detection(Options settings) {
    return settings.detection();
  }

  @Override
  Dictionary dictionary(UnitLengthBags bags, Options settings, Random random, Progress progress) {
    double[] concept =
        new EmDiverseDensity(bags, settings.learnScales()).concept(settings.starts(), random);
    int atoms = settings.detection().backgroundAtoms();
    return Dictionary.of(
        new double[][] {DoubleRows.normalise(concept)},
        KSvd.learn(bags.negativeInstances(), atoms, settings.sparsity(), random));
  }
}

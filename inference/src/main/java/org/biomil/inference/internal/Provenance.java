package org.biomil.inference.internal;

import java.util.List;
import java.util.Map;

/**
 * How a model came to be. It holds no time and no path, so the same run gives the same file.
 *
 * @param settings every setting, by name
 * @param versions of biomil, Deeplearning4j and Java
 * @param history the learning curves
 */
public record Provenance(
    String preset,
    Map<String, String> settings,
    long seed,
    TrainingData data,
    Map<String, String> versions,
    List<Step> history) {

  /**
   * The data that was trained and validated on.
   *
   * @param name the file's name, without its folder
   * @param subjects a hash of each subject's name
   * @param sources a hash of each recording or feature bag
   */
  public record TrainingData(
      String name, String hash, int bags, List<String> subjects, List<String> sources) {}

  /** The figures of one epoch or iteration of a stage, such as {@code loss}. */
  public record Step(String stage, int number, Map<String, Double> values) {}
}

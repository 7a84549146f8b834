package org.biomil.inference.internal;

import java.util.List;
import java.util.Map;
import org.biomil.networks.internal.Added;

/**
 * How a model came to be. It holds no time and no path, so the same run gives the same file.
 *
 * @param settings every setting, by name
 * @param versions of biomil, Deeplearning4j and Java
 * @param history the learning curves
 * @param heldOut how it did on subjects that it was not fitted to
 * @param ancestors the model that it was fine-tuned from, then the one that that was, and so on
 */
public record Provenance(
    String preset,
    Map<String, String> settings,
    long seed,
    TrainingData data,
    Map<String, String> versions,
    List<Step> history,
    @Added("{\"bags\": 0, \"subjects\": 0, \"figures\": [], \"warnings\": []}") HeldOut heldOut,
    @Added("[]") List<Ancestor> ancestors) {

  /** A provenance without held-out figures or ancestors. */
  public Provenance(
      String preset,
      Map<String, String> settings,
      long seed,
      TrainingData data,
      Map<String, String> versions,
      List<Step> history) {
    this(preset, settings, seed, data, versions, history, HeldOut.NONE, List.of());
  }

  /** A copy with these held-out figures. */
  public Provenance with(HeldOut figures) {
    return new Provenance(preset, settings, seed, data, versions, history, figures, ancestors);
  }

  /**
   * A model whose weights went into this one.
   *
   * @param weights a hash of them
   */
  public record Ancestor(String weights, TrainingData data) {}

  /**
   * The figures on held-out training subjects.
   *
   * @param bags 0 if none was held out
   * @param warnings a sentence for each sign that the model has not learned
   */
  public record HeldOut(int bags, int subjects, List<Margin> figures, List<String> warnings) {
    /** No figures and no warnings. */
    public static final HeldOut NONE = new HeldOut(0, 0, List.of(), List.of());

    /** A metric, for the model and for the best answer that ignores the input. */
    public record Margin(String name, double model, double guessing) {}
  }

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

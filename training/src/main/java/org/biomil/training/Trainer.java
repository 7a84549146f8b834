package org.biomil.training;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.biomil.data.Dataset;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.inference.Model;
import org.biomil.inference.internal.FittedModel;
import org.biomil.networks.internal.Progress;
import org.biomil.training.internal.ConfigFile;
import org.biomil.training.internal.LocalWorkers;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.TrialFits;
import org.biomil.training.internal.Workers;
import org.biomil.training.internal.descent.Checkpoint;
import org.jspecify.annotations.Nullable;

/**
 * A model family with its settings. It is immutable: each method returns a changed copy, and {@link
 * #train} returns a new model. The same trainer and data give the same model.
 *
 * <pre>{@code
 * Dataset strips = Datasets.read(Path.of("train.csv"));
 * try (Model model = Trainer.of("lpanet").set("epochs", 20).channels("MLII").train(strips)) {
 *   model.save(Path.of("pvc.biomil"));
 * }
 * }</pre>
 */
public final class Trainer {
  private final Recipe recipe;
  private final Progress progress;
  private final Checkpoint.@Nullable Place checkpoint;
  private final Workers workers;
  private final boolean assessed;

  private Trainer(
      Recipe recipe,
      Progress progress,
      Checkpoint.@Nullable Place checkpoint,
      Workers workers,
      boolean assessed) {
    this.recipe = recipe;
    this.progress = progress;
    this.checkpoint = checkpoint;
    this.workers = workers;
    this.assessed = assessed;
  }

  /**
   * A trainer with a preset's settings and seed 1.
   *
   * @param model a family, optionally with a preset: {@code lpanet} or {@code lpanet:paper}
   */
  public static Trainer of(String model) {
    return new Trainer(Recipe.of(model), Progress.NONE, null, new LocalWorkers(), false);
  }

  /** The names that {@link #of} accepts: every family, and every family with each preset. */
  public static List<String> models() {
    return Recipe.names();
  }

  /**
   * Changes one setting; {@code biomil models} lists them.
   *
   * @param value text as on the command line, a number, a boolean, an enum constant, an {@link
   *     org.biomil.aggregation.Aggregator}, or a collection or array of those
   */
  public Trainer set(String name, Object value) {
    return with(recipe.set(name, value));
  }

  /** Applies the settings and seed in a YAML file. If it names a model, it must be this family. */
  public Trainer config(Path yaml) {
    return with(ConfigFile.read(yaml).applyTo(recipe));
  }

  /** Sets the seed of the initial weights, the splits and the augmentation. */
  public Trainer seed(long seed) {
    return with(recipe.withSeed(seed));
  }

  /** The seed. */
  public long seed() {
    return recipe.seed();
  }

  /** Names the channels to learn from. The default is those that every recording has. */
  public Trainer channels(String... names) {
    return with(recipe.withChannels(List.of(names)));
  }

  /** Reports each epoch or iteration to {@code listener}. */
  public Trainer listener(Listener listener) {
    return new Trainer(recipe, listener::step, checkpoint, workers, assessed);
  }

  /** Keeps the state of gradient descent in {@code file} as it goes, starting afresh. */
  public Trainer checkpoint(Path file) {
    return new Trainer(recipe, progress, new Checkpoint.Place(file, false), workers, assessed);
  }

  /**
   * As {@link #checkpoint}, but goes on from {@code file} if it exists, and ends with the model
   * that an uninterrupted run would give. The data and settings must be the same as before.
   */
  public Trainer resume(Path file) {
    return new Trainer(recipe, progress, new Checkpoint.Place(file, true), workers, assessed);
  }

  /**
   * Trains on {@code cluster}. There a neural network learns data-parallel, which gives a model as
   * good as the local one but not the same; any other family is fitted by one task.
   */
  public Trainer on(Cluster cluster) {
    return new Trainer(recipe, progress, checkpoint, cluster.workers(), assessed);
  }

  /**
   * Gives held-out figures even to a model whose family holds no subjects out, as {@code biomil
   * train} does, at the cost of up to three further fits. The model itself stays the same.
   */
  public Trainer assessed() {
    return new Trainer(recipe, progress, checkpoint, workers, true);
  }

  /** The family and preset. */
  public String name() {
    return recipe.name();
  }

  /** Every setting with its present value, by name and also by any alias. */
  public Map<String, String> settings() {
    return recipe.settingsWithAliases();
  }

  /**
   * Fits a model. Validation subjects are held out of {@code data} to stop early, calibrate and
   * choose the threshold. A warning is logged for each sign that the model has not learned.
   *
   * @throws org.biomil.data.BadInputException if the data or settings cannot be used
   */
  public Model train(Dataset data) {
    Recipe used = checkpoint == null ? recipe : recipe.resuming(checkpoint.storedRun());
    FittedModel fitted = FittedModel.of(workers.fit(used, data, progress, checkpoint));
    FittedModel model =
        assessed ? TrialFits.assess(fitted, recipe, data, workers, progress) : fitted;
    model.description().provenance().heldOut().warnings().forEach(Warnings::warn);
    return model;
  }

  Recipe recipe() {
    return recipe;
  }

  Trainer with(Recipe changed) {
    return new Trainer(changed, progress, checkpoint, workers, assessed);
  }
}

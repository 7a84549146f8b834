package org.biomil.training;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.biomil.aggregation.Aggregator;
import org.biomil.data.Dataset;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.inference.Model;
import org.biomil.inference.internal.FittedModel;
import org.biomil.networks.internal.encoder.OwnEncoder;
import org.biomil.networks.internal.encoder.OwnLoss;
import org.biomil.networks.internal.encoder.OwnParts;
import org.biomil.training.internal.ConfigFile;
import org.biomil.training.internal.Listeners;
import org.biomil.training.internal.LocalWorkers;
import org.biomil.training.internal.Pretrained;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.TrialFits;
import org.biomil.training.internal.Workers;
import org.biomil.training.internal.descent.Checkpoint;
import org.biomil.training.keys.SettingKey;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.optimize.api.TrainingListener;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.lossfunctions.ILossFunction;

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
  private final Listeners listeners;
  private final Checkpoint.@Nullable Place checkpoint;
  private final Workers workers;

  private Trainer(
      Recipe recipe, Listeners listeners, Checkpoint.@Nullable Place checkpoint, Workers workers) {
    this.recipe = recipe;
    this.listeners = listeners;
    this.checkpoint = checkpoint;
    this.workers = workers;
  }

  /**
   * A trainer with a preset's settings and seed 1.
   *
   * @param model a family, optionally with a preset: {@code lpanet} or {@code lpanet:paper}
   */
  public static Trainer of(String model) {
    return new Trainer(Recipe.of(model), Listeners.none(), null, new LocalWorkers());
  }

  /**
   * A trainer that fine-tunes {@code first}: it starts from that model's weights, and keeps its
   * preprocessing and architecture. The new data may have other classes and other names for its
   * channels. The trainer holds a copy, so {@code first} stays as it is and may be closed.
   *
   * @throws org.biomil.data.BadInputException unless {@code first} is a neural network
   */
  public static Trainer from(Model first) {
    return new Trainer(
        Recipe.from(new Pretrained(FittedModel.of(first))),
        Listeners.none(),
        null,
        new LocalWorkers());
  }

  /**
   * In {@link #from fine-tuning}, trains the head alone. The encoder, with its batch-norm
   * statistics, stays exactly as it is. This is the setting {@code freeze-encoder}.
   */
  public Trainer freezeEncoder() {
    return set("freeze-encoder", true);
  }

  /** The names that {@link #of} accepts: every family, and every family with each preset. */
  public static List<String> models() {
    return Recipe.names();
  }

  /**
   * Changes one setting; {@code biomil models} lists them.
   *
   * @param value text as on the command line, a number, a boolean, an enum constant, an {@link
   *     Aggregator}, or a collection or array of those
   */
  public Trainer set(String name, Object value) {
    return with(recipe.set(name, value));
  }

  /**
   * Changes one setting by its typed key, such as {@link org.biomil.training.keys.MilKeys#HIDDEN}.
   */
  public <T> Trainer set(SettingKey<T> key, T value) {
    return set(key.name(), value);
  }

  /**
   * Sets {@code AGGREGATION} or {@code GLOBAL_AGGREGATION} to a rule. A model stores the rule's
   * text, so register one of your own with {@link org.biomil.aggregation.Aggregators} first; it
   * otherwise gets a made-up name, with a warning.
   */
  public Trainer set(SettingKey<String> key, Aggregator rule) {
    return set(key.name(), rule);
  }

  /**
   * Encodes each instance with this stack of Deeplearning4j layers, in place of a neural family's
   * convolutions or hidden layers. The first layer gets {@code [instances, channels, samples]}, or
   * {@code [instances, features]} in {@code mil}, without padding or masks. Each {@code nIn} is
   * inferred. End with features: biomil adds the classifier. The layers are copied.
   *
   * @throws org.biomil.data.BadInputException if the family is not a neural network
   * @see Checks#encoder
   */
  public Trainer encoder(Layer... layers) {
    return with(
        recipe.withParts(new OwnParts(new OwnEncoder(List.of(layers)), recipe.parts().loss())));
  }

  /**
   * Trains a neural network on {@code loss}, which gives a score for each bag. For classes it gets
   * logits and labels of {@code [bags, classes]}, in the order of {@link Model#classes()}, with a
   * softmax, or with sigmoids for multi-label data. For {@code bioenet} both are {@code [bags, 1]},
   * in grades, with no activation. The saved model does not need the loss's class.
   *
   * @throws org.biomil.data.BadInputException if the family is not a neural network
   * @see Checks#loss
   */
  public Trainer loss(ILossFunction loss) {
    return with(recipe.withParts(new OwnParts(recipe.parts().encoder(), new OwnLoss(loss))));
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

  /** Reports each epoch or iteration to {@code listener}, after any earlier listeners. */
  public Trainer listener(Listener listener) {
    return new Trainer(recipe, listeners.and(listener), checkpoint, workers);
  }

  /**
   * Adds one of Deeplearning4j's listeners, which hears of each epoch and step of a neural network;
   * on a cluster, of the epochs alone. The members of an ensemble call it one at a time, each with
   * its own graph and count of steps.
   */
  public Trainer listener(TrainingListener listener) {
    return new Trainer(recipe, listeners.and(listener), checkpoint, workers);
  }

  /** Keeps the state of gradient descent in {@code file} as it goes, starting afresh. */
  public Trainer checkpoint(Path file) {
    return new Trainer(recipe, listeners, new Checkpoint.Place(file, false), workers);
  }

  /**
   * As {@link #checkpoint}, but goes on from {@code file} if it exists, and ends with the model
   * that an uninterrupted run would give. The data and settings must be the same as before.
   */
  public Trainer resume(Path file) {
    return new Trainer(recipe, listeners, new Checkpoint.Place(file, true), workers);
  }

  /**
   * Trains on {@code cluster}. There a neural network learns data-parallel, which gives a model as
   * good as the local one but not the same; any other family is fitted by one task.
   */
  public Trainer on(Cluster cluster) {
    return new Trainer(recipe, listeners, checkpoint, cluster.workers());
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
    FittedModel fitted = FittedModel.of(workers.fit(used, data, listeners, checkpoint));
    FittedModel model =
        listeners.contains(TrialFits.REQUEST)
            ? TrialFits.assess(fitted, recipe, data, workers, listeners)
            : fitted;
    model.description().provenance().heldOut().warnings().forEach(Warnings::warn);
    return model;
  }

  Recipe recipe() {
    return recipe;
  }

  Trainer with(Recipe changed) {
    return new Trainer(changed, listeners, checkpoint, workers);
  }
}

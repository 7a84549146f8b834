package org.biomil.inference;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.inference.internal.ModelFile;

/**
 * A trained model of any family, with its preprocessing. It is immutable and safe to share between
 * threads, and holds native memory until it is closed. Only biomil implements this interface.
 *
 * <pre>{@code
 * try (Model model = Model.load(Path.of("pvc.biomil"))) {
 *   Prediction strip = model.predict(360, samples);
 *   System.out.println(strip.label() + " " + strip.events());
 * }
 * }</pre>
 */
public interface Model extends AutoCloseable {
  /**
   * Reads a model file. No code from the file is run.
   *
   * @throws org.biomil.data.BadInputException if it is missing, damaged or from a later release
   */
  static Model load(Path file) {
    return ModelFile.read(file);
  }

  /**
   * Reads a model whose encoder has classes of your own, such as layers or activations. The file
   * may name those in {@code registered}, besides biomil's and Deeplearning4j's ordinary ones. Any
   * other is refused by name, before it is initialised.
   */
  static Model load(Path file, Class<?>... registered) {
    return ModelFile.read(file, List.of(registered));
  }

  /** Writes the model to one file, atomically. */
  void save(Path file);

  /** One prediction per bag, in order. Labels, if there are any, are not looked at. */
  List<Prediction> predict(Dataset data);

  /** The prediction for one bag. */
  Prediction predict(Bag bag);

  /**
   * The prediction for a signal in memory.
   *
   * @param rate samples per second; the model resamples as it needs
   * @param samples one array for each of {@link #channels()}, in the units of the training data
   */
  Prediction predict(double rate, double[]... samples);

  /**
   * The encoder's output for each bag, in order, and for each of its instances. All of it is held
   * in memory; {@link Predictions#writeEmbeddings} needs none for that.
   *
   * @throws org.biomil.data.BadInputException unless the model is a neural network
   */
  List<Embedding> embed(Dataset data);

  /**
   * This model reading other channels in place of its own, in order. The two share their memory:
   * closing either closes both.
   */
  Model withChannels(String... names);

  /** The family and preset, such as {@code lpanet:paper}. */
  String name();

  /** The channels that it reads; empty for a model of feature vectors. */
  List<String> channels();

  /** The classes, the normal one first; empty for a model that estimates a value. */
  List<String> classes();

  /** With two classes, the probability from which the second is predicted. */
  OptionalDouble threshold();

  /** Every setting that it was trained with, by name and also by any alias. */
  Map<String, String> settings();

  /** Frees the native memory. Later predictions throw {@link IllegalStateException}. */
  @Override
  void close();
}

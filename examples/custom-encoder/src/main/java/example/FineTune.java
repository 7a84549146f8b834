package example;

import java.nio.file.Path;
import java.util.Arrays;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.inference.Embedding;
import org.biomil.inference.Model;
import org.biomil.training.Trainer;

/**
 * Loads the model that {@link Train} saved, fine-tunes it on new subjects and prints embeddings.
 */
public final class FineTune {
  private FineTune() {}

  /** Takes the folder that {@link Train} was given. */
  public static void main(String[] args) {
    Path folder = Path.of(args[0]);
    Path others = folder.resolve("others");
    EcgSimulator.defaults().subjects(8).seconds(60).seed(2).write(others);
    Dataset strips = Datasets.read(others.resolve("train.csv"));
    Dataset unseen = Datasets.read(others.resolve("test.csv")).select(0, 1, 2);

    // Stock layers need no registering, and a loss is needed only to train.
    try (Model first = Model.load(folder.resolve("model.biomil"));
        Model tuned = Trainer.from(first).loss(new FocalLoss()).set("epochs", 4).train(strips)) {
      for (Embedding strip : tuned.embed(unseen)) {
        System.out.printf(
            "strip %s: %d beats, embedding of %d values %s ...%n",
            strip.id(),
            strip.instances().length,
            strip.bag().length,
            Arrays.toString(Arrays.copyOf(strip.bag(), 4)));
      }
    }
  }
}

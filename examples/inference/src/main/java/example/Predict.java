package example;

import java.nio.file.Path;
import org.biomil.data.Datasets;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;

/** Prints a model's prediction for each bag of a manifest or bag table. */
public final class Predict {
  private Predict() {}

  /** Takes a model file of any family, and a data file. */
  public static void main(String[] args) {
    try (Model model = Model.load(Path.of(args[0]))) {
      for (Prediction bag : model.predict(Datasets.read(Path.of(args[1])))) {
        System.out.println(bag.id() + " " + bag.label() + " " + bag.probabilities());
      }
    }
  }
}

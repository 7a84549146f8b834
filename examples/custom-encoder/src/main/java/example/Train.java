package example;

import java.nio.file.Path;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.inference.Model;
import org.biomil.training.Checks;
import org.biomil.training.CrossValidation;
import org.biomil.training.Trainer;
import org.deeplearning4j.nn.conf.layers.Convolution1DLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.Subsampling1DLayer;
import org.nd4j.linalg.activations.Activation;

/** Cross-validates and trains LPANet with a stock DL4J encoder and a loss of its own. */
public final class Train {
  private Train() {}

  /** Takes a folder for the simulated ECGs and the model. */
  public static void main(String[] args) {
    Path folder = Path.of(args[0]);
    EcgSimulator.defaults().subjects(8).seconds(80).seed(1).write(folder);
    Dataset strips = Datasets.read(folder.resolve("train.csv"));

    Layer[] encoder = {
      new Convolution1DLayer.Builder(8, 4).nOut(8).activation(Activation.RELU).build(),
      new Subsampling1DLayer.Builder(2, 2).build(),
      new DenseLayer.Builder().nOut(16).activation(Activation.RELU).build()
    };
    // Each instance is a heartbeat of 96 samples.
    System.out.print(Checks.encoder(1, 96, encoder));
    Checks.loss(new FocalLoss(), 2, Activation.SOFTMAX);

    // One small network keeps the example quick; the defaults need no settings.
    Trainer trainer =
        Trainer.of("lpanet")
            .encoder(encoder)
            .loss(new FocalLoss())
            .set("ensemble", 1)
            .set("epochs", 8);
    double auc =
        CrossValidation.folds(2).compare(strips, trainer).results().get(0).metrics().get("auc");
    System.out.printf("cross-validated AUC on simulated ECG: %.2f%n", auc);

    try (Model model = trainer.train(strips)) {
      model.save(folder.resolve("model.biomil"));
    }
  }
}

package org.biomil.networks.internal.bayes;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.biomil.data.internal.settings.SettingText;
import org.biomil.networks.internal.AbstractFamily;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Progress;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.statistics.FeatureTransform;

/**
 * A family that fits a {@link BagModel} to transformed features, calibrates it, and freezes it in a
 * layer.
 */
public abstract class BayesFamily<S extends Record & BayesFamily.Options>
    extends AbstractFamily<S> {
  private final Supplier<BaselineLayer> layer;
  private final Function<BagNetwork.Parts, Network> network;

  /** The settings that all such families have. */
  public interface Options {
    /** How features are transformed. */
    FeatureTransform.Options transform();

    /** How scores become results. */
    DecisionSettings readout();
  }

  /** Fits the family's model to all training bags or, for the calibration, to some of them. */
  public interface Learner {
    /** The model of {@code bags}. */
    BagClassifier.Fit fit(TrainingBags bags, Progress progress);
  }

  /** A family that saves its models in {@code layer}s and runs them as {@code network}s. */
  protected BayesFamily(
      String name,
      String summary,
      Class<S> settingsType,
      Supplier<BaselineLayer> layer,
      Function<BagNetwork.Parts, Network> network) {
    super(name, summary, settingsType);
    this.layer = layer;
    this.network = network;
  }

  /** The learner for a job with these training bags. */
  protected abstract Learner learner(TrainingBags all, Job<S> job);

  @Override
  public final Network fit(Job<S> job) {
    FeatureTransform transform = FeatureTransform.fit(job.training(), job.settings().transform());
    TrainingBags data = TrainingBags.of(job.training(), job.target(), transform);
    DecisionSettings readout = job.settings().readout();
    Learner learner = learner(data, job);
    BagClassifier classifier =
        BagClassifier.of(
            transform,
            data,
            learner.fit(data, job.progress()),
            part -> learner.fit(part, Progress.NONE).model(),
            readout);
    return network.apply(BagNetwork.Parts.of(classifier, layer.get(), data, job.target(), readout));
  }

  @Override
  public final Network restore(Stored stored) {
    return network.apply(BagNetwork.Parts.of(stored));
  }

  /** Presets that hold out no subjects. Each line is a name, then {@code setting=value} pairs. */
  protected static Map<String, Map<String, String>> presetsOf(String... lines) {
    Map<String, Map<String, String>> presets = new HashMap<>();
    for (String line : lines) {
      String[] words = (line + " ").split(" ", 2);
      Map<String, String> settings = new HashMap<>(Map.of("validation", "0", "threshold", "0.5"));
      settings.putAll(SettingText.assignments(words[1]));
      presets.put(words[0], Map.copyOf(settings));
    }
    return Map.copyOf(presets);
  }
}

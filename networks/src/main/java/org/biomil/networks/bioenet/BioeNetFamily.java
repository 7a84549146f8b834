package org.biomil.networks.bioenet;

import static java.util.Map.entry;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.networks.internal.AbstractFamily;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Protocol;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.encoder.OwnParts;
import org.biomil.networks.internal.transfer.FineTunable;

/** Registers {@code bioenet}. Public for the service loader only. */
public final class BioeNetFamily extends AbstractFamily<BioeNetSettings>
    implements FineTunable<BioeNetSettings> {
  private static final int STEPS = 1000;
  private static final int LEAST_EPOCHS = 20;

  /** For the service loader. */
  public BioeNetFamily() {
    super(
        "bioenet",
        "a continuous estimate, with an interval, from signals with coarse grades (Qin et al.)",
        BioeNetSettings.class);
  }

  @Override
  public Map<String, Map<String, String>> presets() {
    return Map.of(
        DEFAULT_PRESET,
        Map.of(
            "batch-size",
            "48",
            "learning-rate",
            "0.02",
            "decay",
            "cosine",
            "weight-decay",
            "1",
            "size-inputs",
            "true"),
        "paper",
        Map.ofEntries(
            entry("network", "authors"),
            entry("readout", "max"),
            entry("crop-width", "2048"),
            entry("scaling", "window"),
            entry("loss", "restoration"),
            entry("alpha", "0.2"),
            entry("beta", "0.1"),
            entry("mmd-per-grade", "false"),
            entry("mmd-weight", "1"),
            entry("kurtosis-weight", "0.01"),
            entry("kurtosis-floor", "0"),
            entry("match-quantiles", "false"),
            entry("shrink", "false"),
            entry("epochs", "80"),
            entry("batch-size", "512"),
            entry("learning-rate", "0.0001"),
            entry("decay", "step")));
  }

  @Override
  public Map<String, String> searchSpace() {
    return Map.of(
        "learning-rate",
        "log(0.003, 0.05)",
        "weight-decay",
        "log(0.1, 3)",
        "alpha",
        "uniform(0.2, 0.5)",
        "mmd-weight",
        "log(0.01, 1)",
        // The alias of readout, as it heads a column of the table of trials.
        "pooling",
        "choice(mean | max)");
  }

  /** However few the bags, the network needs about the same number of steps. */
  @Override
  public Map<String, String> defaultsFor(BioeNetSettings settings, List<Bag> bags) {
    double steps = Math.ceil((double) bags.size() / settings.schedule().batchSize());
    String epochs = Long.toString(Math.max(LEAST_EPOCHS, Math.round(STEPS / steps)));
    double rate = Windowing.rateFor(settings.input(), bags);
    Map<String, String> defaults = new HashMap<>(Map.of("epochs", epochs));
    defaults.put("rate", Double.toString(rate));
    defaults.put("crop-width", Integer.toString(Windowing.samplesFor(bags, rate)));
    if (settings.objective().loss() == LossSettings.Kind.AUTO) {
      defaults.putAll(Map.of("loss", "restoration", "fall-back", "true"));
    }
    return defaults;
  }

  /** Falling back would drop the user's loss, and quantiles are matched for restoration. */
  @Override
  public Map<String, String> defaultsWith(OwnParts parts) {
    return parts.loss() == null
        ? Map.of()
        : Map.of("fall-back", "false", "match-quantiles", "false");
  }

  @Override
  public Target target(Dataset data, BioeNetSettings settings, Protocol protocol) {
    return GradeNames.of(data, settings.grades());
  }

  @Override
  public Network fit(Job<BioeNetSettings> job) {
    return new BioeNetFit(job, null).network();
  }

  @Override
  public Set<String> adjustable() {
    Set<String> names = new HashSet<>(Settings.defaults(LossSettings.class).keySet());
    names.addAll(List.of("grades", "coverage", "shrink"));
    return names;
  }

  @Override
  public Network fineTune(Job<BioeNetSettings> job, Network first) {
    return new BioeNetFit(job, (BioeNet) first).network();
  }

  @Override
  public Network restore(Stored stored) {
    return new BioeNet(
        stored.graphs().get(0), new GradeScale(stored.target()), stored.state(BioeNet.State.class));
  }
}

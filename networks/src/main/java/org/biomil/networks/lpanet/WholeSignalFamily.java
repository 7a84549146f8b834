package org.biomil.networks.lpanet;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.biomil.data.Bag;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.head.HeadSettings;
import org.biomil.networks.internal.transfer.FineTunable;

/** The paper's baselines: LPANet's trunk on the whole signal, with no cropping or aggregation. */
public abstract class WholeSignalFamily implements FineTunable<WholeSignalFamily.Options> {
  private final String name;
  private final String summary;
  private final boolean recurrent;

  /** The settings of {@code lpanet} that still apply. */
  record Options(
      SignalSettings signal,
      TrunkSettings trunk,
      AugmentationSettings augmentation,
      Schedule schedule) {
    LpanetSettings asLpanet() {
      CropSettings whole = Settings.bind(CropSettings.class, Map.of("crops", "whole"));
      return new LpanetSettings(
          signal,
          whole,
          Settings.bind(FrontEndSettings.class, Map.of()),
          trunk,
          Settings.bind(HeadSettings.class, Map.of()),
          augmentation,
          schedule);
    }
  }

  /** {@code cnn}: a perceptron follows the trunk. */
  public static final class Cnn extends WholeSignalFamily {
    /** For the service loader. */
    public Cnn() {
      super("cnn", "baseline: a convolutional network that classifies a whole signal", false);
    }
  }

  /** {@code cnn-lstm}: an LSTM follows the trunk. */
  public static final class CnnLstm extends WholeSignalFamily {
    /** For the service loader. */
    public CnnLstm() {
      super("cnn-lstm", "baseline: convolutions, then an LSTM over the whole signal", true);
    }
  }

  private WholeSignalFamily(String name, String summary, boolean recurrent) {
    this.name = name;
    this.summary = summary;
    this.recurrent = recurrent;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String summary() {
    return summary;
  }

  @Override
  public Class<Options> settingsType() {
    return Options.class;
  }

  @Override
  public Map<String, Map<String, String>> presets() {
    return Map.of(DEFAULT_PRESET, LpanetPresets.DEFAULT, "paper", LpanetPresets.PAPER);
  }

  @Override
  public Map<String, String> defaultsFor(Options settings, List<Bag> bags) {
    Map<String, String> chosen =
        new HashMap<>(new DataDefaults(settings.asLpanet(), new SignalStatistics(bags)).choose());
    chosen.keySet().retainAll(Settings.defaults(Options.class).keySet());
    return chosen;
  }

  @Override
  public Map<String, String> searchSpace() {
    return Map.of(
        "learning-rate",
        "log(0.001, 0.01)",
        "weight-decay",
        "log(0.005, 0.3)",
        "hidden",
        "int(16, 64)");
  }

  @Override
  public Network fit(Job<Options> job) {
    return LpanetNetwork.fit(job, job.settings().asLpanet(), recurrent);
  }

  @Override
  public Set<String> adjustable() {
    return LpanetNetwork.adjustable();
  }

  @Override
  public Network fineTune(Job<Options> job, Network first) {
    return ((LpanetNetwork) first).fineTuned(job, job.settings().asLpanet());
  }

  @Override
  public Network restore(Stored stored) {
    return LpanetNetwork.restore(stored);
  }

  @Override
  public boolean buildsEnsembles() {
    return true;
  }
}

package org.biomil.networks.lpanet;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.biomil.data.Bag;
import org.biomil.data.Segment;
import org.biomil.networks.internal.AbstractFamily;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.onnx.Cropper;
import org.biomil.networks.internal.transfer.FineTunable;

/** {@code lpanet}: classifies local patterns of a signal and aggregates their probabilities. */
public final class LpanetFamily extends AbstractFamily<LpanetSettings>
    implements FineTunable<LpanetSettings>, Cropper {

  /** For the service loader. */
  public LpanetFamily() {
    super(
        "lpanet",
        "local pattern aggregation: finds events in signals from one label per signal",
        LpanetSettings.class);
  }

  @Override
  public Map<String, Map<String, String>> presets() {
    return Map.of(
        DEFAULT_PRESET,
        LpanetPresets.with(LpanetPresets.DEFAULT, "ensemble=4 validation=0.25 bands=2"),
        "paper",
        LpanetPresets.with(
            LpanetPresets.PAPER, "crops=sliding crop-width=1200 crop-stride=257 last-crop=false"));
  }

  @Override
  public Map<String, String> defaultsFor(LpanetSettings settings, List<Bag> bags) {
    return new DataDefaults(settings, new SignalStatistics(bags)).choose();
  }

  @Override
  public Map<String, String> searchSpace() {
    return Map.of(
        "learning-rate", "log(0.001, 0.01)",
        "weight-decay", "log(0.005, 0.3)",
        "hidden", "int(16, 64)",
        "noise", "uniform(0, 0.3)",
        "dropout", "uniform(0, 0.3)");
  }

  @Override
  public Network fit(Job<LpanetSettings> job) {
    return LpanetNetwork.fit(job, job.settings(), false);
  }

  @Override
  public Set<String> adjustable() {
    return LpanetNetwork.adjustable();
  }

  @Override
  public Network fineTune(Job<LpanetSettings> job, Network first) {
    return ((LpanetNetwork) first).fineTuned(job, job.settings());
  }

  @Override
  public Network restore(Stored stored) {
    return LpanetNetwork.restore(stored);
  }

  @Override
  public Map<String, Object> inputs(State state, Segment signal) {
    return EventWindows.inputs(state.as(LpanetSpec.class), signal);
  }

  @Override
  public boolean buildsEnsembles() {
    return true;
  }
}

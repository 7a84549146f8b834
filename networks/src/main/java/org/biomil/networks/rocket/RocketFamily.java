package org.biomil.networks.rocket;

import java.util.List;
import java.util.Map;
import org.biomil.networks.internal.AbstractFamily;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Baselines;
import org.biomil.networks.internal.baseline.Unpacker;
import org.deeplearning4j.nn.graph.ComputationGraph;

/** Registers {@code rocket}. Use it through {@code Trainer.of("rocket")}; this class is not API. */
public final class RocketFamily extends AbstractFamily<RocketSettings> {
  /** For the service loader. */
  public RocketFamily() {
    super(
        "rocket",
        "a quick baseline for signals: band energies and random kernels into a linear model",
        RocketSettings.class);
  }

  @Override
  public Map<String, Map<String, String>> presets() {
    return Map.of(DEFAULT_PRESET, Map.of("ensemble", "4", "validation", "0.25"));
  }

  @Override
  public Map<String, String> searchSpace() {
    return Map.of(
        "crop-count", "choice(16 | 32 | 64 | 128)",
        "kernels", "choice(0 | 32 | 96)",
        "envelope", "choice(true | false)",
        "event-penalty", "log(0.01, 10)");
  }

  @Override
  public boolean buildsEnsembles() {
    return true;
  }

  @Override
  public Network fit(Job<RocketSettings> job) {
    RocketWindows stretches = RocketWindows.fit(job.bags(), job.settings().rate());
    RocketTraining.Fits fits = new RocketTraining(job, stretches).fit();
    RocketModel model = fits.mean();
    double[] parameters = model.pack();
    BaselineLayer layer =
        new RocketLayer()
            .sized(model.frontEnd().channels(), model.eventShares().length, parameters.length);
    ComputationGraph graph = Baselines.graph(Baselines.builder(layer), parameters);
    return new RocketNetwork(
        graph, (Target.Classes) job.target(), stretches, model, fits.members());
  }

  @Override
  public Network restore(Stored stored) {
    ComputationGraph graph = stored.graphs().get(0);
    RocketModel model = Baselines.scorer(graph, RocketModel.class);
    Unpacker.require(
        stored.target() instanceof Target.Classes classes
            && classes.findings().size() == model.eventShares().length,
        "weights for each class");
    return new RocketNetwork(
        graph,
        (Target.Classes) stored.target(),
        stored.state(RocketWindows.class),
        model,
        List.of());
  }
}

package org.biomil.networks.fumi;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.biomil.data.Dataset;
import org.biomil.data.Segment;
import org.biomil.networks.internal.AbstractFamily;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Progress;
import org.biomil.networks.internal.Protocol;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.heartbeat.BeatRule;

/**
 * A family that learns a dictionary: of heartbeats from signals, or of findings from bag tables.
 */
abstract class DictionaryFamily<S extends Record> extends AbstractFamily<S> {
  DictionaryFamily(String name, String summary, Class<S> settingsType) {
    super(name, summary, settingsType);
  }

  abstract DetectionSettings detection(S settings);

  abstract Dictionary dictionary(UnitLengthBags bags, S settings, Random random, Progress progress);

  /** The paper's instances, bags, detector and voting, and then {@code more}. */
  static Map<String, String> published(Map<String, String> more) {
    Map<String, String> preset =
        new HashMap<>(
            Map.of(
                "validation", "0",
                "background-atoms", "3",
                "ista-steps", "50",
                "ridge", "0.1",
                "bag-size", "3",
                "flatten", "false",
                "align", "false",
                "choice", "voting",
                "log", "none"));
    preset.putAll(
        Map.of(
            "low-cut",
            "0.4",
            "high-cut",
            "10",
            "crop-width",
            "91",
            "envelope",
            "false",
            "mask",
            "false"));
    preset.putAll(more);
    return Map.copyOf(preset);
  }

  @Override
  public Target target(Dataset data, S settings, Protocol protocol) {
    return data.bags().get(0).content() instanceof Segment
        ? new Target.Beats()
        : super.target(data, settings, protocol);
  }

  @Override
  public Network fit(Job<S> job) {
    DetectionSettings detection = detection(job.settings());
    Random random = new Random(job.seed());
    DictionaryLearner learner =
        bags -> detection.detector(dictionary(bags, job.settings(), random, job.progress()), bags);
    if (job.target() instanceof Target.Classes classes) {
      return ConceptTraining.fit(job.training(), classes, detection.features(), learner);
    }
    BeatTraining training = new BeatTraining(job.training(), detection.sensing());
    List<HybridDetector> detectors = training.bags().stream().map(learner::learn).toList();
    return HeartbeatNetwork.of(detectors, training.rule(detectors));
  }

  @Override
  public Network restore(Stored stored) {
    if (stored.target() instanceof Target.Classes classes) {
      Unpacker.require(stored.graphs().size() == 1, "one graph");
      return new ConceptNetwork(stored.graphs().get(0), classes);
    }
    return new HeartbeatNetwork(stored.graphs(), BeatRule.read(stored));
  }
}

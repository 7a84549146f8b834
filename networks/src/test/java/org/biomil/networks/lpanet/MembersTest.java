package org.biomil.networks.lpanet;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.biomil.aggregation.internal.layer.BagFormula;
import org.biomil.data.Bag;
import org.biomil.data.Datasets;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.networks.internal.Graphs;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.encoder.Encoder;
import org.biomil.networks.internal.encoder.OwnParts;
import org.biomil.networks.internal.head.EventStateLayer;
import org.biomil.networks.internal.head.Head;
import org.biomil.networks.internal.head.HeadOutputs;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MembersTest {
  @Test
  void lanesGiveTheBitsOfTheGraphsAlsoAfterTheParametersChange(@TempDir Path folder) {
    EcgSimulator.defaults().subjects(3).seconds(40).write(folder);
    List<Bag> bags = Datasets.read(folder.resolve("manifest.csv")).bags();
    SignalStatistics survey = new SignalStatistics(bags);
    Map<String, String> chosen =
        new DataDefaults(Settings.bind(LpanetSettings.class, Map.of()), survey).choose();
    LpanetSettings settings = Settings.bind(LpanetSettings.class, chosen);
    Encoder encoder = LpanetArchitecture.encoder(settings, OwnParts.NONE);
    LpanetSpec design = SpecPlanner.of(settings, encoder, survey);
    Head head = new Head(new Target.Classes(List.of("normal", "a", "b"), false), design.head());
    LpanetArchitecture architecture =
        new LpanetArchitecture(settings, encoder, false, design, head, 12);
    List<ComputationGraph> graphs = List.of(architecture.build(1), architecture.build(2));
    List<Cropped> beats =
        bags.stream().map(bag -> design.forPrediction(design.prepare(bag), 0)).toList();

    Members lanes = Members.of(design, graphs);
    assertThat(lanes.areShared()).isTrue();
    for (int round = 0; round < 2; round++) {
      assertThat(lanes.run(beats, MembersTest::values))
          .isEqualTo(new Members(design, graphs, List.of()).run(beats, MembersTest::values));
      float[] parameters = Graphs.parameters(graphs.get(1));
      for (int i = 0; i < parameters.length; i++) {
        parameters[i] += 0.01f * (i % 5 - 2);
      }
      Graphs.setParameters(graphs.get(1), parameters);
    }
  }

  private static List<Float> values(HeadOutputs outputs) {
    List<Float> all = new ArrayList<>();
    for (float[] part :
        List.of(
            outputs.bags(),
            outputs.report(BagFormula.INSTANCES),
            outputs.report(EventStateLayer.BRANCH_MEANS))) {
      assertThat(part).isNotEmpty();
      for (float value : part) {
        all.add(value);
      }
    }
    return all;
  }
}

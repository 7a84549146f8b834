package org.biomil.networks.generative;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.data.internal.splits.Split;
import org.biomil.networks.internal.Families;
import org.biomil.networks.internal.Family;
import org.biomil.networks.internal.Job;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Progress;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.bayes.BagClassifier;
import org.biomil.networks.internal.encoder.OwnParts;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class DamagedParametersTest {
  private static final List<Bag> BAGS =
      IntStream.range(0, 6)
          .mapToObj(
              b ->
                  Bag.of("b" + b, new Features(List.of(), new double[][] {{b, Math.sin(b)}}))
                      .withLabel(Integer.toString(b / 3)))
          .toList();

  private static <S extends Record> Network fit(Family<S> family, String setting, String value) {
    S settings =
        Settings.bind(
            family.settingsType(), Map.of(setting, value, "correction", "none", "pca", "2"));
    Split all = new Split(IntStream.range(0, BAGS.size()).toArray(), new int[0]);
    Target target = Target.Classes.of(Dataset.of("few", BAGS), "");
    return family.fit(
        new Job<>(
            settings,
            target,
            BAGS,
            List.of(all),
            1,
            (network, schedule) -> {},
            Progress.NONE,
            OwnParts.NONE));
  }

  @ParameterizedTest
  @CsvSource({
    "bif,density,gaussian",
    "bif,density,copula",
    "bif,density,kde",
    "fib,classifier,svm",
    "fib,classifier,knn",
    "fib,classifier,logistic"
  })
  void anyWrongNumberIsRefusedOrHarmless(String family, String setting, String value) {
    double[] parameters;
    try (Network network = fit(Families.named(family), setting, value)) {
      parameters = network.graphs().get(0).params().toDoubleVector();
    }
    BagClassifier.Decoder decoder = family.equals("bif") ? Bif::unpack : Fib::unpack;
    int refused = 0;
    for (int p = 0; p < parameters.length; p++) {
      for (double wrong : new double[] {0, -1, 1, 3, 2e9, 1e300}) {
        double[] damaged = parameters.clone();
        damaged[p] = wrong;
        try {
          BagClassifier classifier =
              BagClassifier.unpack(
                  new Unpacker(damaged), new BifLayer().sized(2, 9, damaged.length), decoder);
          assertThat(classifier.score(new double[][] {{1, 2}, {4, 0}})).hasDimensions(2, 9);
        } catch (BadInputException expected) {
          refused++;
        }
      }
    }
    assertThat(refused).isGreaterThan(30);
  }
}

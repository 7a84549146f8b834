package org.biomil.networks.generative;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.bayes.BagNetwork;
import org.biomil.networks.internal.bayes.BagSampler;

/** A fitted {@link BayesNet}, which can also generate bags. */
final class GenerativeNetwork extends BagNetwork implements BagSampler {
  GenerativeNetwork(Parts parts) {
    super(parts);
    Unpacker.require(
        classifier().model() instanceof BayesNet
            && state().bagSizes().length > 0
            && IntStream.concat(
                    Arrays.stream(state().bagSizes()), Arrays.stream(state().bagCounts()))
                .allMatch(count -> count > 0),
        "a generative model with counts of bags");
  }

  @Override
  public List<Integer> bagCounts() {
    return Arrays.stream(state().bagCounts()).boxed().toList();
  }

  @Override
  public List<Integer> bagSizes() {
    return Arrays.stream(state().bagSizes()).boxed().toList();
  }

  @Override
  public Draw sample(int label, int size, Random random) {
    Draw draw = ((BayesNet) classifier().model()).sample(label, size, random);
    return new Draw(
        Arrays.stream(draw.rows()).map(classifier().transform()::invert).toArray(double[][]::new),
        draw.labels());
  }
}

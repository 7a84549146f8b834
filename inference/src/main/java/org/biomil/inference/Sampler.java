package org.biomil.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Features;
import org.biomil.data.simulate.SimulatedBags;
import org.biomil.inference.internal.FeatureInputs;
import org.biomil.inference.internal.FittedModel;
import org.biomil.networks.internal.bayes.BagSampler;

/**
 * Generates new bags from a generative model, {@code bif} or {@code fib}.
 *
 * <pre>{@code
 * try (Model model = Model.load(Path.of("muscles.biomil"))) {
 *   Sampler.sample(model, 100, 1).write(Path.of("generated"));
 * }
 * }</pre>
 */
public final class Sampler {
  private static final long MAX_VALUES = 50_000_000;

  private Sampler() {}

  /**
   * {@code count} bags in the units of the training data, with its bag sizes and its proportions of
   * classes. The same seed gives the same bags.
   *
   * @throws BadInputException if the model is not generative, or the bags could hold more than 50
   *     million numbers
   */
  public static SimulatedBags sample(Model model, int count, long seed) {
    FittedModel fitted = FittedModel.of(model);
    return fitted.withNetwork(
        network -> {
          if (network instanceof BagSampler sampler
              && fitted.description().inputs() instanceof FeatureInputs inputs) {
            return draw(sampler, inputs, model.classes(), count, seed);
          }
          throw new BadInputException(
              "expected a generative model (bif or fib) to sample from, found " + model.name());
        });
  }

  private static SimulatedBags draw(
      BagSampler sampler, FeatureInputs inputs, List<String> classes, int count, long seed) {
    SplittableRandom seeds = new SplittableRandom(seed);
    List<Integer> sizes = sampler.bagSizes();
    long most = MAX_VALUES / Math.max(8, inputs.width()) / Collections.max(sizes);
    if (count < 1 || count > most) {
      throw new BadInputException(
          "expected 1 to " + most + " bags from this model, found " + count);
    }
    List<Integer> shares = sampler.bagCounts();
    int[] made = new int[classes.size()];
    List<Bag> bags = new ArrayList<>();
    List<List<String>> truth = new ArrayList<>();
    for (int b = 0; b < count; b++) {
      int label = furthestBehind(made, shares);
      made[label]++;
      Random random = new Random(seeds.nextLong());
      BagSampler.Draw draw = sampler.sample(label, sizes.get(random.nextInt(sizes.size())), random);
      String id = String.format(Locale.ROOT, "bag%03d", b + 1);
      bags.add(
          Bag.of(id, new Features(inputs.names(), draw.rows()))
              .withLabel(classes.get(label))
              .withSubject("simulated-" + seed + "-" + id));
      truth.add(Arrays.stream(draw.labels()).mapToObj(classes::get).toList());
    }
    return new SimulatedBags(bags, truth);
  }

  private static int furthestBehind(int[] made, List<Integer> shares) {
    return IntStream.range(0, made.length)
        .boxed()
        .min(Comparator.comparingDouble(c -> (made[c] + 0.5) / shares.get(c)))
        .orElseThrow();
  }
}

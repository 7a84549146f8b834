package org.biomil.training.internal.search;

import java.util.List;
import java.util.Map;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Suggestions;
import org.deeplearning4j.arbiter.optimize.api.CandidateGenerator;
import org.deeplearning4j.arbiter.optimize.api.score.ScoreFunction;
import org.deeplearning4j.arbiter.optimize.generator.GeneticSearchCandidateGenerator;
import org.deeplearning4j.arbiter.optimize.generator.GridSearchCandidateGenerator;
import org.deeplearning4j.arbiter.optimize.generator.RandomSearchGenerator;
import org.deeplearning4j.arbiter.optimize.generator.genetic.crossover.UniformCrossover;
import org.deeplearning4j.arbiter.optimize.generator.genetic.crossover.parentselection.RandomTwoParentSelection;
import org.deeplearning4j.arbiter.optimize.generator.genetic.mutation.RandomMutationOperator;
import org.deeplearning4j.arbiter.optimize.generator.genetic.population.PopulationModel;
import org.deeplearning4j.arbiter.optimize.generator.genetic.selection.GeneticSelectionOperator;

/** Arbiter's candidate generators by name, seeded so that a search can be repeated and resumed. */
public final class CandidateGenerators {
  private static final List<String> NAMES = List.of("random", "grid", "genetic");
  private static final int GRID_POINTS = 3;
  private static final int MAX_GRID_DIMENSIONS = 10;
  private static final int POPULATION = 9;
  private static final double MUTATION_RATE = 0.2;

  private CandidateGenerators() {}

  /** Returns {@code name} if it is a generator's. */
  public static String require(String name) {
    if (!NAMES.contains(name)) {
      throw Suggestions.unknown("search strategy", name, NAMES);
    }
    return name;
  }

  static CandidateGenerator create(
      String name, SettingsSpace space, ScoreFunction score, long seed) {
    if (name.equals("grid") || space.numParameters() == 0) {
      if (space.numParameters() > MAX_GRID_DIMENSIONS) {
        throw new BadInputException(
            "a grid takes at most "
                + MAX_GRID_DIMENSIONS
                + " settings, found "
                + space.numParameters());
      }
      // Arbiter's random grid order is drawn before a seed can be given.
      return new GridSearchCandidateGenerator(
          space, GRID_POINTS, GridSearchCandidateGenerator.Mode.Sequential, Map.of());
    }
    RandomGenerator random = new Well19937c(seed);
    if (name.equals("genetic")) {
      return genetic(space, score, random);
    }
    CandidateGenerator generator = new RandomSearchGenerator(space);
    generator.setRngSeed(random.nextLong());
    return generator;
  }

  private static CandidateGenerator genetic(
      SettingsSpace space, ScoreFunction score, RandomGenerator random) {
    // Always crossing keeps mutation off the parents, whose arrays Arbiter would otherwise reuse.
    UniformCrossover crossover =
        new UniformCrossover.Builder()
            .crossoverRate(1)
            .parentSelection(new RandomTwoParentSelection(random))
            .randomGenerator(random)
            .build();
    RandomMutationOperator mutation =
        new RandomMutationOperator.Builder()
            .mutationRate(MUTATION_RATE)
            .randomGenerator(random)
            .build();
    return new GeneticSearchCandidateGenerator.Builder(space, score)
        .populationModel(new PopulationModel.Builder().populationSize(POPULATION).build())
        .selectionOperator(
            new GeneticSelectionOperator.Builder()
                .crossoverOperator(crossover)
                .mutationOperator(mutation)
                .randomGenerator(random)
                .build())
        .build();
  }
}

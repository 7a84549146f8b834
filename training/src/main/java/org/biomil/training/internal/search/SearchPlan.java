package org.biomil.training.internal.search;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.biomil.data.Dataset;
import org.biomil.training.internal.Fold;
import org.biomil.training.internal.Listeners;
import org.biomil.training.internal.LocalWorkers;
import org.biomil.training.internal.Recipe;

/**
 * What a search tries and how it judges.
 *
 * @param ranges by setting; empty for the family's default space
 * @param metric empty for the one that suits the target
 */
public record SearchPlan(
    Map<String, String> ranges, String strategy, int trials, long seconds, int folds, String metric)
    implements Fold.Tuner {

  @Override
  public Recipe tune(Recipe recipe, Dataset data) {
    return recipe.setAll(
        new Trials(this, recipe, data, new LocalWorkers(), null, Listeners.none())
            .run()
            .best()
            .settings());
  }

  /** The ranges to search. The default space leaves alone the settings that the user has fixed. */
  Map<String, String> rangesFor(Recipe recipe) {
    if (!ranges.isEmpty()) {
      // Refuses a setting that is searched under both its name and its alias.
      recipe.withoutAliases(ranges.keySet().stream().collect(Collectors.toMap(k -> k, k -> k)));
      return ranges;
    }
    Map<String, String> defaults =
        new TreeMap<>(
            recipe.first() == null ? recipe.family().searchSpace() : recipe.first().searchSpace());
    defaults.keySet().removeIf(name -> recipe.changes().containsKey(recipe.settingName(name)));
    return defaults;
  }
}

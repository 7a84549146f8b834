package org.biomil.training.internal.search;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.biomil.training.internal.Recipe;
import org.deeplearning4j.arbiter.optimize.api.ParameterSpace;
import org.deeplearning4j.arbiter.optimize.parameter.discrete.DiscreteParameterSpace;

/**
 * An Arbiter space whose candidates are settings by name, with one dimension for each that varies.
 */
final class SettingsSpace implements ParameterSpace<Map<String, String>> {
  private static final MathContext DIGITS = new MathContext(3);

  private final Map<String, String> fixed = new TreeMap<>();
  private final Map<String, ParameterSpace<?>> leaves = new TreeMap<>();

  SettingsSpace(Map<String, String> ranges) {
    ranges.forEach(
        (name, range) -> {
          ParameterSpace<?> leaf = Ranges.parse(name, range);
          // Arbiter's grid miscounts a dimension that has one value.
          if (leaf instanceof DiscreteParameterSpace<?> choice && choice.numValues() == 1) {
            choice.setIndices(0);
            fixed.put(name, text(choice.getValue(new double[1])));
          } else {
            leaves.put(name, leaf);
          }
        });
  }

  /** Refuses names that {@code recipe} lacks before any trial runs. */
  void check(Recipe recipe) {
    recipe.setAll(fixed);
    leaves.keySet().forEach(recipe::requireSetting);
  }

  @Override
  public Map<String, String> getValue(double[] point) {
    Map<String, String> settings = new TreeMap<>(fixed);
    leaves.forEach((name, leaf) -> settings.put(name, text(leaf.getValue(point))));
    return settings;
  }

  private static String text(Object value) {
    return value instanceof Double number
        ? new BigDecimal(number, DIGITS).stripTrailingZeros().toPlainString()
        : value.toString();
  }

  @Override
  public int numParameters() {
    return leaves.size();
  }

  @Override
  @SuppressWarnings("rawtypes") // Arbiter's signature
  public List<ParameterSpace> collectLeaves() {
    return new ArrayList<>(leaves.values());
  }

  @Override
  @SuppressWarnings("rawtypes") // Arbiter's signature
  public Map<String, ParameterSpace> getNestedSpaces() {
    return new LinkedHashMap<>(leaves);
  }

  @Override
  public boolean isLeaf() {
    return false;
  }

  @Override
  public void setIndices(int... indices) {
    int next = 0;
    for (ParameterSpace<?> leaf : leaves.values()) {
      leaf.setIndices(indices[next++]);
    }
  }
}

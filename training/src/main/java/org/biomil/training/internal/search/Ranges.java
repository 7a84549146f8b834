package org.biomil.training.internal.search;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.settings.SettingText;
import org.biomil.training.internal.YamlFile;
import org.deeplearning4j.arbiter.optimize.api.ParameterSpace;
import org.deeplearning4j.arbiter.optimize.distribution.LogUniformDistribution;
import org.deeplearning4j.arbiter.optimize.parameter.continuous.ContinuousParameterSpace;
import org.deeplearning4j.arbiter.optimize.parameter.discrete.DiscreteParameterSpace;
import org.deeplearning4j.arbiter.optimize.parameter.integer.IntegerParameterSpace;

/**
 * Reads what a setting may be: {@code uniform(a, b)}, {@code log(a, b)}, {@code int(a, b)}, {@code
 * choice(a | b | c)}, or any other text as that one value.
 */
public final class Ranges {
  private static final Pattern CALL = Pattern.compile("(\\w+)\\s*\\((.*)\\)");

  private Ranges() {}

  /** The ranges in a YAML file, by setting. A YAML list is a choice among its items. */
  public static Map<String, String> read(Path file) {
    Map<String, String> ranges = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> field : YamlFile.read(file).properties()) {
      String name = field.getKey();
      JsonNode value = field.getValue();
      if (value.isObject() || (value.isArray() && value.isEmpty())) {
        throw new BadInputException(file, name + ": " + expected("a mapping or an empty list"));
      }
      ranges.put(
          name,
          value.isArray()
              ? "choice("
                  + String.join(
                      "|", value.valueStream().map(v -> YamlFile.text(file, name, v)).toList())
                  + ")"
              : value.asText());
    }
    if (ranges.isEmpty()) {
      throw new BadInputException(file, "names no setting to search");
    }
    return ranges;
  }

  /** Arbiter's space for {@code range}; a fixed value is a choice of one. */
  static ParameterSpace<?> parse(String name, String range) {
    Matcher call = CALL.matcher(range.strip());
    if (!call.matches()) {
      return new DiscreteParameterSpace<>(List.of(range));
    }
    if (call.group(1).equals("choice")) {
      return new DiscreteParameterSpace<>(
          Arrays.stream(call.group(2).split("\\|", -1)).map(String::strip).distinct().toList());
    }
    double[] ends =
        SettingText.of(name, call.group(2)).items(",").stream()
            .mapToDouble(SettingText::number)
            .toArray();
    if (ends.length == 2 && ends[0] < ends[1] && Double.isFinite(ends[1] - ends[0])) {
      if (call.group(1).equals("uniform")) {
        return new ContinuousParameterSpace(ends[0], ends[1]);
      } else if (call.group(1).equals("log") && ends[0] > 0) {
        return new ContinuousParameterSpace(new LogUniformDistribution(ends[0], ends[1]));
      } else if (call.group(1).equals("int")
          && ends[0] == (int) ends[0]
          && ends[1] == (int) ends[1]) {
        return new IntegerParameterSpace((int) ends[0], (int) ends[1]);
      }
    }
    throw new BadInputException("search space: " + name + ": " + expected("'" + range + "'"));
  }

  private static String expected(String found) {
    return "expected [a, b, c], int(low, high), uniform(low, high) or log(low, high) with 0 < low; found "
        + found;
  }
}

package org.biomil.training.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.biomil.data.BadInputException;
import org.jspecify.annotations.Nullable;

/** A YAML file of settings by name, which may also give {@code model} and {@code seed}. */
public record ConfigFile(
    Path file, @Nullable String model, @Nullable Long seed, Map<String, String> settings) {

  /** Reads {@code file}. */
  public static ConfigFile read(Path file) {
    Map<String, String> settings = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> field : YamlFile.read(file).properties()) {
      settings.put(field.getKey(), YamlFile.text(file, field.getKey(), field.getValue()));
    }
    String model = settings.remove("model");
    String seed = settings.remove("seed");
    if (seed != null && !seed.matches("-?\\d{1,18}")) {
      throw new BadInputException(file, "seed: expected a whole number, found '" + seed + "'");
    }
    return new ConfigFile(file, model, seed == null ? null : Long.valueOf(seed), settings);
  }

  /** Writes a file from which {@link #read} and {@link #applyTo} rebuild {@code recipe}. */
  public static void write(Path file, Recipe recipe) {
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("model", recipe.name());
    values.put("seed", recipe.seed());
    // A default that is written out would override the one that follows from the data.
    values.putAll(recipe.suitsData() ? new TreeMap<>(recipe.changes()) : recipe.settings());
    YamlFile.write(file, values);
  }

  /** {@code recipe} with this file's settings and seed. */
  public Recipe applyTo(Recipe recipe) {
    try {
      if (model != null && !Recipe.of(model).familyName().equals(recipe.familyName())) {
        throw new BadInputException("is for " + model + ", not " + recipe.name());
      }
      return recipe.setAll(settings).withSeed(seed == null ? recipe.seed() : seed);
    } catch (BadInputException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }
}

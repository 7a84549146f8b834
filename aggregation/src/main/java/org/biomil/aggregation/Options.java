package org.biomil.aggregation;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.labels.Labels;
import org.biomil.data.internal.messages.Suggestions;
import org.jspecify.annotations.Nullable;

/**
 * What follows the colon in a rule's text, such as {@code r=5,learn=true}. A value out of range is
 * refused, and so is an option that the rule never asks for.
 */
public final class Options {
  private final String rule;
  private final Map<String, String> values = new LinkedHashMap<>();
  private final Set<String> asked = new TreeSet<>();

  Options(String rule, String text) {
    this.rule = rule;
    for (String item : text.isBlank() ? new String[0] : text.split(",", -1)) {
      String[] pair = item.split("=", -1);
      if (pair.length != 2 || values.put(pair[0].strip(), pair[1].strip()) != null) {
        throw new BadInputException(
            "aggregation " + rule + ": expected name=value, each name once, found '" + item + "'");
      }
    }
  }

  /** The number called {@code name}, from {@code min} to {@code max}. */
  public double number(String name, double fallback, double min, double max) {
    String text = ask(name);
    return text == null ? fallback : parse(name, text, min, max);
  }

  /** The whole number called {@code name}, from {@code min} to {@code max}. */
  public int whole(String name, int fallback, int min, int max) {
    double value = number(name, fallback, min, max);
    if (value != (int) value) {
      throw expected(name, "a whole number", plain(value));
    }
    return (int) value;
  }

  /** The numbers called {@code name}, written {@code 3/2/1}; empty if not given. */
  public double[] numbers(String name, double min, double max) {
    String text = ask(name);
    String[] items = text == null ? new String[0] : text.split("/", -1);
    return Arrays.stream(items).mapToDouble(item -> parse(name, item, min, max)).toArray();
  }

  /** Whether {@code name=true} was given. */
  public boolean flag(String name) {
    String text = ask(name);
    if (text != null && !text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw expected(name, "true or false", text);
    }
    return Boolean.parseBoolean(text);
  }

  void refuseUnasked() {
    for (String name : values.keySet()) {
      if (asked.isEmpty()) {
        throw new BadInputException(
            "aggregation " + rule + ": expected no options, found '" + name + "'");
      } else if (!asked.contains(name)) {
        throw Suggestions.unknown("option of " + rule, name, asked);
      }
    }
  }

  private @Nullable String ask(String name) {
    asked.add(name);
    return values.get(name);
  }

  private double parse(String name, String text, double min, double max) {
    double value = Labels.number(text.strip()).orElse(Double.NaN);
    if (!(value >= min && value <= max)) {
      throw expected(name, "a number from " + plain(min) + " to " + plain(max), text);
    }
    return value;
  }

  private static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  private BadInputException expected(String name, String what, String found) {
    return new BadInputException(
        "aggregation %s, option %s: expected %s, found '%s'".formatted(rule, name, what, found));
  }
}

package org.biomil.aggregation;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Suggestions;
import org.biomil.data.internal.settings.SettingText;

/**
 * What follows the colon in a rule's text, such as {@code r=5,learn=true}. A value out of range is
 * refused, and so is an option that the rule never asks for.
 */
public final class Options {
  private static final String FORM = "name=value, each name once";

  private final String rule;
  private final Map<String, String> values = new LinkedHashMap<>();
  private final Set<String> asked = new TreeSet<>();

  Options(String rule, String text) {
    this.rule = rule;
    for (SettingText item : new SettingText("aggregation " + rule, text).items(",")) {
      Map.Entry<String, String> option = item.assignment(FORM);
      if (values.put(option.getKey(), option.getValue()) != null) {
        throw item.expected(FORM);
      }
    }
  }

  /**
   * The number called {@code name}, from {@code min} to {@code max}; {@code fallback} if not given.
   */
  public double number(String name, double fallback, double min, double max) {
    return ask(name).map(text -> text.number(min, max)).orElse(fallback);
  }

  /**
   * The whole number called {@code name}, from {@code min} to {@code max}; {@code fallback} if not
   * given.
   */
  public int whole(String name, int fallback, int min, int max) {
    return ask(name).map(text -> text.whole(min, max)).orElse(fallback);
  }

  /** The numbers called {@code name}, written {@code 3/2/1}; empty if not given. */
  public double[] numbers(String name, double min, double max) {
    return ask(name).stream()
        .flatMap(text -> text.text().isEmpty() ? Stream.of(text) : text.items("/").stream())
        .mapToDouble(item -> item.number(min, max))
        .toArray();
  }

  /** Whether {@code name=true} was given. */
  public boolean flag(String name) {
    return ask(name).map(SettingText::flag).orElse(false);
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

  private Optional<SettingText> ask(String name) {
    asked.add(name);
    return Optional.ofNullable(values.get(name))
        .map(text -> new SettingText("aggregation " + rule + ", option " + name, text));
  }
}

package org.biomil.data.internal.settings;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.labels.Labels;

/**
 * A value as a user typed it, to be read as a number, a flag or a list. Each refusal says what was
 * expected and what was found.
 *
 * @param place how a message starts, such as {@code setting epochs}
 */
public record SettingText(String place, String text) {
  /** Drops the spaces around the text. */
  public SettingText {
    text = text.strip();
  }

  /** The value of a model's setting. */
  public static SettingText of(String setting, String text) {
    return new SettingText("setting " + setting, text);
  }

  /** The settings in {@code lines}, each of which lists {@code name=value} between spaces. */
  public static Map<String, String> assignments(String... lines) {
    Map<String, String> values = new LinkedHashMap<>();
    new SettingText("settings", String.join(" ", lines))
        .items(" ").stream()
            .map(item -> item.assignment("name=value"))
            .forEach(pair -> values.put(pair.getKey(), pair.getValue()));
    return values;
  }

  /** The two sides of the first equals sign; a refusal shows {@code form} as the right way. */
  public Map.Entry<String, String> assignment(String form) {
    int equals = text.indexOf('=');
    if (equals < 0) {
      throw expected(form);
    }
    return Map.entry(text.substring(0, equals).strip(), text.substring(equals + 1).strip());
  }

  /** The items between each {@code separator}; none if the text is empty. */
  public List<SettingText> items(String separator) {
    return text.isEmpty()
        ? List.of()
        : Arrays.stream(text.split(Pattern.quote(separator), -1))
            .map(item -> new SettingText(place, item))
            .toList();
  }

  /** The number that the text spells; NaN if it spells none. */
  public double number() {
    return Labels.number(text).orElse(Double.NaN);
  }

  /** A number from {@code min} to {@code max}. */
  public double number(double min, double max) {
    return within("a number", number(), min, max);
  }

  /** A whole number from {@code min} to {@code max}. */
  public int whole(double min, double max) {
    double value = number();
    return (int) within("a whole number", value == (int) value ? value : Double.NaN, min, max);
  }

  /** A number from {@code min} to {@code max}, or {@code automatic} if the text is {@code auto}. */
  public double numberOrAuto(double min, double max, double automatic) {
    return text.equalsIgnoreCase("auto")
        ? automatic
        : within("auto or a number", number(), min, max);
  }

  /** True or false, also spelled yes or no and on or off. */
  public boolean flag() {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw expected("true or false");
    };
  }

  /** The refusal of this text, which should have been {@code what}. */
  public BadInputException expected(String what) {
    return new BadInputException(place + ": expected " + what + ", found '" + text + "'");
  }

  private double within(String kind, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw expected(kind + " from " + plain(min) + " to " + plain(max));
    }
    return value;
  }

  private static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}

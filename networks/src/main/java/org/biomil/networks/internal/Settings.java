package org.biomil.networks.internal;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.labels.Labels;
import org.biomil.data.internal.messages.Suggestions;

/** Builds settings records from text. */
public final class Settings {
  private Settings() {}

  /** The help line of each setting of {@code type}, by name, in declaration order. */
  public static Map<String, String> docs(Class<?> type) {
    Map<String, String> docs = new LinkedHashMap<>();
    components(type)
        .forEach(
            (name, component) -> {
              String doc = component.getAnnotation(Setting.class).doc();
              Class<?> kind = component.getType();
              docs.put(name, kind.isEnum() ? doc + ": " + String.join(", ", choices(kind)) : doc);
            });
    return docs;
  }

  /** The declared default of each setting of {@code type}, by name, in declaration order. */
  public static Map<String, String> defaults(Class<?> type) {
    Map<String, String> defaults = new LinkedHashMap<>();
    components(type)
        .forEach((name, part) -> defaults.put(name, part.getAnnotation(Setting.class).value()));
    return defaults;
  }

  /** A record with {@code values} in place of its defaults. Names that it lacks are ignored. */
  public static <S> S bind(Class<S> type, Map<String, String> values) {
    RecordComponent[] parts = type.getRecordComponents();
    Object[] arguments = new Object[parts.length];
    for (int i = 0; i < parts.length; i++) {
      Setting setting = parts[i].getAnnotation(Setting.class);
      arguments[i] =
          setting == null
              ? bind(parts[i].getType(), values)
              : parse(parts[i], values.getOrDefault(name(parts[i]), setting.value()).strip());
    }
    try {
      Constructor<S> constructor =
          type.getDeclaredConstructor(
              Arrays.stream(parts).map(RecordComponent::getType).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
      return constructor.newInstance(arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof BadInputException bad ? bad : new IllegalStateException(e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot build " + type, e);
    }
  }

  /** Refuses {@code value} if {@code type} has a setting {@code name} that cannot take it. */
  public static void check(Class<?> type, String name, String value) {
    RecordComponent part = components(type).get(name);
    if (part != null) {
      parse(part, value.strip());
    }
  }

  private static Map<String, RecordComponent> components(Class<?> type) {
    Map<String, RecordComponent> all = new LinkedHashMap<>();
    for (RecordComponent part : type.getRecordComponents()) {
      if (part.isAnnotationPresent(Setting.class)) {
        all.put(name(part), part);
      } else {
        all.putAll(components(part.getType()));
      }
    }
    return all;
  }

  private static String name(RecordComponent part) {
    return part.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
  }

  private static Object parse(RecordComponent part, String text) {
    if (!(part.getGenericType() instanceof ParameterizedType list)) {
      return parseOne(part, part.getType(), text);
    }
    List<Object> items = new ArrayList<>();
    for (String item : text.isEmpty() ? new String[0] : text.split(",", -1)) {
      items.add(parseOne(part, (Class<?>) list.getActualTypeArguments()[0], item.strip()));
    }
    return List.copyOf(items);
  }

  private static Object parseOne(RecordComponent part, Class<?> type, String text) {
    if (type == String.class) {
      return text;
    }
    String lower = text.toLowerCase(Locale.ROOT);
    if (type == boolean.class || type == Boolean.class) {
      return switch (lower) {
        case "true", "yes", "on" -> true;
        case "false", "no", "off" -> false;
        default -> throw expected(part, "true or false", text);
      };
    }
    if (type.isEnum()) {
      int index = choices(type).indexOf(lower);
      if (index < 0) {
        throw Suggestions.unknown(name(part), text, choices(type));
      }
      return type.getEnumConstants()[index];
    }
    boolean whole = type == int.class || type == Integer.class;
    Setting setting = part.getAnnotation(Setting.class);
    double value = Labels.number(text).orElse(Double.NaN);
    if (!(value >= setting.min() && value <= setting.max()) || (whole && value != (int) value)) {
      String range = " from " + plain(setting.min()) + " to " + plain(setting.max());
      throw expected(part, (whole ? "a whole number" : "a number") + range, text);
    }
    if (whole) {
      return (int) value;
    }
    return value;
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  private static List<String> choices(Class<?> type) {
    return Arrays.stream(type.getEnumConstants())
        .map(constant -> ((Enum<?>) constant).name().toLowerCase(Locale.ROOT).replace('_', '-'))
        .toList();
  }

  private static BadInputException expected(RecordComponent part, String what, String found) {
    return new BadInputException(
        "setting " + name(part) + ": expected " + what + ", found '" + found + "'");
  }
}

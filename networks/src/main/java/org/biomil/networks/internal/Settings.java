package org.biomil.networks.internal;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.biomil.aggregation.Aggregator;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Suggestions;
import org.biomil.data.internal.settings.SettingText;

/** Builds settings records from text, and knows each setting's name and alias. */
public final class Settings {
  /** Choices that mean the same, so that each family takes the other's word too. */
  private static final Map<String, String> SYNONYMS = Map.of("mean", "average", "average", "mean");

  private static final Pattern CAPITAL = Pattern.compile("[A-Z]");
  private static final Map<Class<?>, Map<String, RecordComponent>> COMPONENTS =
      new ConcurrentHashMap<>();

  private Settings() {}

  /** The help line of each setting of {@code type}, by name, in declaration order. */
  public static Map<String, String> docs(Class<?> type) {
    Map<String, String> docs = new LinkedHashMap<>();
    components(type)
        .forEach(
            (name, part) -> {
              Class<?> kind = part.getType();
              docs.put(
                  name,
                  part.getAnnotation(Setting.class).doc()
                      + (kind.isEnum() ? ": " + String.join(", ", choices(kind)) : "")
                      + (name.equals(alias(part)) ? "" : " (alias: " + alias(part) + ")"));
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

  /** The name of the setting of {@code type} that has this alias; any other text as it is. */
  public static String name(Class<?> type, String nameOrAlias) {
    return aliases(type).getOrDefault(nameOrAlias, nameOrAlias);
  }

  /**
   * {@code values} with each alias replaced by its setting's name.
   *
   * @throws BadInputException if a name and its alias have different values
   */
  public static Map<String, String> withoutAliases(Class<?> type, Map<String, String> values) {
    Map<String, String> aliases = aliases(type);
    Map<String, String> named = new LinkedHashMap<>();
    values.forEach(
        (given, value) -> {
          String name = aliases.getOrDefault(given, given);
          if (!given.equals(name) && !values.getOrDefault(name, value).equals(value)) {
            throw new BadInputException(
                "%s and %s are the same setting; give only one".formatted(name, given));
          }
          named.put(name, value);
        });
    return named;
  }

  /** {@code values} under their names and then again under their aliases; unmodifiable. */
  public static Map<String, String> withAliases(Class<?> type, Map<String, String> values) {
    Map<String, String> all = withoutAliases(type, values);
    aliases(type)
        .forEach(
            (alias, name) -> {
              if (all.containsKey(name)) {
                all.put(alias, all.get(name));
              }
            });
    return Collections.unmodifiableMap(all);
  }

  /** A record with {@code values} in place of its defaults. Names that it lacks are ignored. */
  public static <S> S bind(Class<S> type, Map<String, String> values) {
    RecordComponent[] parts = type.getRecordComponents();
    Object[] arguments = new Object[parts.length];
    for (int i = 0; i < parts.length; i++) {
      Setting setting = parts[i].getAnnotation(Setting.class);
      if (setting == null) {
        arguments[i] = bind(parts[i].getType(), values);
      } else {
        String name = values.containsKey(nameOf(parts[i])) ? nameOf(parts[i]) : alias(parts[i]);
        arguments[i] = parse(parts[i], name, values.getOrDefault(name, setting.value()));
      }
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
    RecordComponent part = components(type).get(name(type, name));
    if (part != null) {
      parse(part, name, value);
    }
  }

  /**
   * A Java value for the setting {@code name} as a user would type it: a collection or an array
   * with commas, several rules with plus signs, and {@code FAN_IN} as {@code fan-in}.
   */
  public static String text(Class<?> type, String name, Object value) {
    if (value instanceof Aggregator rule) {
      return RuleNames.of(rule);
    } else if (value instanceof Enum<?> constant) {
      RecordComponent part = components(type).get(name(type, name));
      return part != null && part.getType().isEnum() ? choice(constant) : constant.toString();
    } else if (value instanceof Collection<?> items) {
      boolean rules = items.stream().allMatch(Aggregator.class::isInstance);
      List<String> texts = new ArrayList<>();
      for (Object item : items) {
        String text = text(type, name, item);
        if (!rules && text.contains(",")) {
          throw SettingText.of(name, text).expected("items without commas");
        }
        texts.add(text);
      }
      return String.join(rules ? "+" : ",", texts);
    } else if (value != null && value.getClass().isArray()) {
      IntStream indices = IntStream.range(0, Array.getLength(value));
      return text(type, name, indices.mapToObj(i -> Array.get(value, i)).toList());
    }
    return String.valueOf(value);
  }

  /** The component behind each setting of {@code type}, by name, in declaration order. */
  public static Map<String, RecordComponent> components(Class<?> type) {
    return COMPONENTS.computeIfAbsent(type, key -> Collections.unmodifiableMap(collect(key)));
  }

  private static Map<String, RecordComponent> collect(Class<?> type) {
    Map<String, RecordComponent> all = new LinkedHashMap<>();
    for (RecordComponent part : type.getRecordComponents()) {
      if (part.isAnnotationPresent(Setting.class)) {
        all.put(nameOf(part), part);
      } else {
        all.putAll(collect(part.getType()));
      }
    }
    return all;
  }

  /** Each setting's name by its alias. */
  private static Map<String, String> aliases(Class<?> type) {
    Map<String, String> names = new LinkedHashMap<>();
    components(type).forEach((name, part) -> names.put(alias(part), name));
    names.entrySet().removeIf(entry -> entry.getKey().equals(entry.getValue()));
    return names;
  }

  private static String nameOf(RecordComponent part) {
    String name = part.getAnnotation(Setting.class).name();
    return name.isEmpty() ? alias(part) : name;
  }

  private static String alias(RecordComponent part) {
    return CAPITAL.matcher(part.getName()).replaceAll("-$0").toLowerCase(Locale.ROOT);
  }

  private static Object parse(RecordComponent part, String name, String value) {
    Setting limits = part.getAnnotation(Setting.class);
    SettingText text = SettingText.of(name, value);
    if (part.getGenericType() instanceof ParameterizedType list) {
      Class<?> type = (Class<?>) list.getActualTypeArguments()[0];
      return text.items(",").stream().map(item -> parseOne(name, type, limits, item)).toList();
    }
    return parseOne(name, part.getType(), limits, text);
  }

  private static Object parseOne(String name, Class<?> type, Setting limits, SettingText text) {
    if (type == String.class) {
      return text.text();
    } else if (type == boolean.class || type == Boolean.class) {
      return text.flag();
    } else if (type == int.class || type == Integer.class) {
      return text.whole(limits.min(), limits.max());
    } else if (!type.isEnum()) {
      return text.number(limits.min(), limits.max());
    }
    List<String> choices = choices(type);
    String word = text.text().toLowerCase(Locale.ROOT);
    int index = choices.indexOf(choices.contains(word) ? word : SYNONYMS.getOrDefault(word, word));
    if (index < 0) {
      throw Suggestions.unknown(name, text.text(), choices);
    }
    return type.getEnumConstants()[index];
  }

  private static List<String> choices(Class<?> type) {
    return Arrays.stream(type.getEnumConstants()).map(c -> choice((Enum<?>) c)).toList();
  }

  private static String choice(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

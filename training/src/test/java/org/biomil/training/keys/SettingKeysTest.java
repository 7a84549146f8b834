package org.biomil.training.keys;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.biomil.networks.internal.Families;
import org.biomil.networks.internal.Family;
import org.biomil.networks.internal.Protocol;
import org.biomil.networks.internal.Setting;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.transfer.FineTuningSettings;
import org.junit.jupiter.api.Test;

/** Holds the public keys to the settings records, and says what to write where they differ. */
class SettingKeysTest {
  private static final Map<String, Class<?>> KEYS =
      Map.ofEntries(
          Map.entry("lpanet", LpanetKeys.class),
          Map.entry("cnn", CnnKeys.class),
          Map.entry("cnn-lstm", CnnKeys.class),
          Map.entry("mil", MilKeys.class),
          Map.entry("bioenet", BioeNetKeys.class),
          Map.entry("bif", BifKeys.class),
          Map.entry("fib", FibKeys.class),
          Map.entry("nddf", NddfKeys.class),
          Map.entry("dl-fumi", DlFumiKeys.class),
          Map.entry("em-dd", EmDdKeys.class),
          Map.entry("rocket", RocketKeys.class));

  @Test
  void everySettingHasOneKeyOfItsType() throws IllegalAccessException {
    List<String> edits = new ArrayList<>();
    for (Family<?> family : Families.all()) {
      Class<?> keys = KEYS.get(family.name());
      if (keys == null) {
        edits.add("Give " + family.name() + " an interface like MilKeys, and list it in this test");
      } else {
        edits.addAll(edits(keys, family.settingsType()));
      }
    }
    assertThat(edits)
        .withFailMessage(
            "Edit org.biomil.training.keys, then public-surface.txt. A key that several families"
                + " lack goes once into the interface that they share.%n%s",
            String.join("\n", edits.stream().distinct().toList()))
        .isEmpty();
  }

  private record Grown(
      @Setting(value = "1", doc = "seconds between beats") double beatGap,
      @Setting(value = "1", doc = "a count that was a share") int validation) {}

  @Test
  void aMissingOrMistypedKeyIsSpelledOut() throws IllegalAccessException {
    assertThat(edits(CommonKeys.class, Grown.class))
        .containsExactly(
            "Add to CommonKeys: /** Seconds between beats. */"
                + " SettingKey<Number> BEAT_GAP = new SettingKey<>(\"beat-gap\");",
            "Change CommonKeys.VALIDATION from Number to Integer");
  }

  private static List<String> edits(Class<?> keys, Class<?> settings)
      throws IllegalAccessException {
    Map<String, RecordComponent> parts = new LinkedHashMap<>(Settings.components(Protocol.class));
    parts.putAll(Settings.components(settings));
    if (parts.containsKey("batch-size")) {
      parts.putAll(Settings.components(FineTuningSettings.class));
    }
    Map<String, Field> fields = new LinkedHashMap<>();
    List<String> edits = new ArrayList<>();
    for (Field field : keys.getFields()) {
      String name = ((SettingKey<?>) field.get(null)).name();
      if (!parts.containsKey(name)
          || !field.getName().equals(constant(name))
          || fields.put(name, field) != null) {
        edits.add(
            "Remove or rename %s: it is no key of '%s' in %s, or a second one"
                .formatted(place(field), name, keys.getSimpleName()));
      }
    }
    parts.forEach(
        (name, part) -> {
          Setting setting = part.getAnnotation(Setting.class);
          String wanted = describe(part.getGenericType());
          Field field = fields.get(name);
          if (field == null) {
            String doc =
                setting.doc().substring(0, 1).toUpperCase(Locale.ROOT) + setting.doc().substring(1);
            edits.add(
                "Add to %s: /** %s. */ SettingKey<%s> %s = new SettingKey<>(\"%s\");"
                    .formatted(keys.getSimpleName(), doc, wanted, constant(name), name));
            return;
          }
          String found =
              describe(((ParameterizedType) field.getGenericType()).getActualTypeArguments()[0]);
          // Such a setting is text only so that it can be auto.
          boolean numberOrAuto =
              wanted.equals("String")
                  && setting.value().equals("auto")
                  && found.matches("Number|Integer");
          if (!found.equals(wanted) && !numberOrAuto) {
            edits.add("Change %s from %s to %s".formatted(place(field), found, wanted));
          }
        });
    return edits.stream().sorted().toList();
  }

  private static String place(Field field) {
    return field.getDeclaringClass().getSimpleName() + "." + field.getName();
  }

  private static String constant(String name) {
    return name.toUpperCase(Locale.ROOT).replace('-', '_');
  }

  /** The type of a key for values of {@code type}. Enums are alike if their constants are. */
  private static String describe(Type type) {
    if (type instanceof Class<?> kind && kind.isEnum()) {
      return Arrays.stream(kind.getEnumConstants())
          .map(constant -> ((Enum<?>) constant).name())
          .sorted()
          .collect(Collectors.joining(", ", "a nested enum { ", " }"));
    }
    String name = type.getTypeName().replaceAll("java\\.\\w+\\.", "");
    return Map.of("int", "Integer", "double", "Number", "boolean", "Boolean")
        .getOrDefault(name, name);
  }
}

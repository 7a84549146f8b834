package org.biomil.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.biomil.networks.internal.Families;
import org.biomil.networks.internal.Family;
import org.biomil.networks.internal.Protocol;
import org.biomil.networks.internal.Settings;
import org.biomil.training.Trainer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "models",
    description = "List the model families, their presets, and their settings with defaults.",
    footer = "  biomil models lpanet")
final class ModelsCommand extends Action {
  @Parameters(
      paramLabel = "NAME[:PRESET]",
      completionCandidates = ModelNames.class,
      description = "Models to explain setting by setting.")
  private List<String> names = List.of();

  @Override
  void run(Console console) {
    List<Trainer> trainers =
        (names.isEmpty() ? Families.all().stream().map(f -> f.name()).toList() : names)
            .stream().map(Trainer::of).toList();
    console.result(
        Map.of("models", trainers.stream().map(ModelsCommand::json).toList()),
        () -> {
          trainers.forEach(trainer -> print(trainer, console));
          if (names.isEmpty()) {
            console.out().println("'biomil models NAME[:PRESET]' explains each setting.");
          }
        });
  }

  private static Map<String, Object> json(Trainer trainer) {
    Family<?> family = family(trainer);
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", trainer.name());
    json.put("summary", family.summary());
    json.put("presets", family.presetNames());
    json.put("settings", trainer.settings());
    json.put("search_space", new TreeMap<>(family.searchSpace()));
    return json;
  }

  private void print(Trainer trainer, Console console) {
    Family<?> family = family(trainer);
    console.out().println(trainer.name() + ": " + family.summary());
    if (!family.presetNames().isEmpty()) {
      console.out().println("  presets: " + String.join(", ", family.presetNames()));
    }
    Map<String, String> settings =
        Settings.withoutAliases(family.settingsType(), trainer.settings());
    if (names.isEmpty()) {
      wrap(settings, console);
    } else {
      Map<String, String> docs = Settings.docs(family.settingsType());
      docs.putAll(Settings.docs(Protocol.class));
      List<List<String>> rows = new ArrayList<>();
      settings.forEach(
          (name, value) -> rows.add(List.of(name + "=" + value, docs.getOrDefault(name, ""))));
      console.table(rows, "  ");
    }
    console.out().println();
  }

  private static void wrap(Map<String, String> settings, Console console) {
    StringBuilder line = new StringBuilder("  settings:");
    settings.forEach(
        (name, value) -> {
          if (line.length() + name.length() + value.length() > 96) {
            console.out().println(line);
            line.replace(0, line.length(), "   ");
          }
          line.append(' ').append(name).append('=').append(value);
        });
    console.out().println(line);
  }

  private static Family<?> family(Trainer trainer) {
    return Families.named(trainer.name().split(":", -1)[0]);
  }
}

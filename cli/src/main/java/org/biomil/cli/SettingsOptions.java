package org.biomil.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.settings.SettingText;
import org.biomil.inference.Model;
import org.biomil.training.Trainer;
import org.biomil.training.internal.ConfigFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that change a model's settings: the preset, then the file, then each --set. */
final class SettingsOptions {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      order = 60,
      description = "Change a setting; 'biomil models NAME' lists them.")
  private List<String> assignments = List.of();

  @Option(
      names = "--config",
      paramLabel = "X.yaml",
      order = 61,
      description = "Settings from a file, as 'key: value' lines.")
  @Reads
  private @Nullable Path config;

  /** The trainer that fine-tunes {@code init}, or for {@code model}, or that the file names. */
  Trainer trainer(@Nullable String model, @Nullable Path init) {
    if (init == null) {
      String name = model == null && config != null ? ConfigFile.read(config).model() : model;
      return trainers(name == null ? List.of() : List.of(name), null).get(0);
    }
    Trainer tuner = fineTuning(init);
    List<String> words = words(model == null ? tuner.name() : model);
    String named = Trainer.of(words.get(0)).name();
    if (!named.equals(tuner.name()) && !tuner.name().startsWith(words.get(0) + ":")) {
      throw new BadInputException(
          init,
          "is a model of "
              + tuner.name()
              + ", not "
              + words.get(0)
              + "; with --init, leave --model out");
    }
    return configured(List.of(tuner), List.of(String.join(" ", words))).get(0);
  }

  /** A trainer for each of {@code models}, and then one that fine-tunes any {@code init}. */
  List<Trainer> trainers(List<String> models, @Nullable Path init) {
    List<Trainer> trainers = new ArrayList<>();
    models.forEach(model -> trainers.add(Trainer.of(words(model).get(0))));
    if (init != null) {
      trainers.add(fineTuning(init));
    } else if (models.isEmpty()) {
      throw new BadInputException("name a model with --model; 'biomil models' lists them");
    }
    return configured(trainers, models);
  }

  private static Trainer fineTuning(Path init) {
    try (Model first = Model.load(init)) {
      return Trainer.from(first);
    }
  }

  /**
   * The trainers with their settings. Their {@code models} may carry some of their own after
   * spaces. A --set applies to the trainers that have that setting, and at least one must.
   */
  private List<Trainer> configured(List<Trainer> plain, List<String> models) {
    List<Trainer> trainers = new ArrayList<>(plain);
    trainers.replaceAll(trainer -> config == null ? trainer : trainer.config(config));
    for (String assignment : assignments) {
      boolean known = trainers.stream().anyMatch(trainer -> has(trainer, assignment));
      trainers.replaceAll(
          trainer -> known && !has(trainer, assignment) ? trainer : set(trainer, assignment));
    }
    for (int m = 0; m < models.size(); m++) {
      for (String assignment : words(models.get(m)).stream().skip(1).toList()) {
        trainers.set(m, set(trainers.get(m), assignment));
      }
    }
    return trainers;
  }

  private static List<String> words(String model) {
    return Arrays.asList(model.strip().split("\\s+", -1));
  }

  private static boolean has(Trainer trainer, String assignment) {
    return trainer.settings().containsKey(parse(assignment).getKey());
  }

  private static Trainer set(Trainer trainer, String assignment) {
    Map.Entry<String, String> setting = parse(assignment);
    return trainer.set(setting.getKey(), setting.getValue());
  }

  private static Map.Entry<String, String> parse(String assignment) {
    return new SettingText("a setting", assignment).assignment("key=value");
  }
}

package org.biomil.training.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Segment;
import org.biomil.data.internal.labels.Labels;
import org.biomil.data.internal.splits.Fingerprints;
import org.biomil.inference.internal.ChannelInputs;
import org.biomil.inference.internal.Decision;
import org.biomil.inference.internal.Description;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.Inputs;
import org.biomil.inference.internal.ModelFile;
import org.biomil.inference.internal.Provenance;
import org.biomil.networks.internal.Families;
import org.biomil.networks.internal.Family;
import org.biomil.networks.internal.Protocol;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.encoder.OwnParts;
import org.biomil.networks.internal.transfer.FineTunable;
import org.biomil.networks.internal.transfer.FineTuningSettings;
import org.jspecify.annotations.Nullable;

/**
 * The model that fine-tuning starts from, and what follows from it. It holds the content of the
 * model's file, so it outlives the model, needs no closing and can travel to a cluster.
 */
public final class Pretrained implements Serializable {
  /** The key under which provenance, checkpoints and search journals name the first weights. */
  public static final String KEY = "init";

  private static final String LEARNING_RATE = "learning-rate";

  /** These name labels, which the new data may lack. */
  private static final List<String> LABEL_SETTINGS =
      List.of("normal-class", "prioritised", "grades");

  private final Map<String, byte[]> entries;
  private final List<Class<?>> ownClasses;
  private final String hash;
  private final Map<String, String> settings;
  private transient @Nullable Description description;

  /** A copy of {@code model}, which is refused unless it is a neural network. */
  public Pretrained(FittedModel model) {
    description = model.description();
    if (!(Families.named(description.family()) instanceof FineTunable)) {
      throw new BadInputException(
          description.family()
              + " cannot be fine-tuned; only these neural networks can: "
              + Families.all().stream()
                  .filter(FineTunable.class::isInstance)
                  .map(family -> family.name())
                  .collect(Collectors.joining(", ")));
    }
    entries = ModelFile.entries(model);
    ownClasses = model.withNetwork(ModelFile::ownClasses);
    hash =
        Fingerprints.text(
            entries.entrySet().stream()
                .filter(entry -> entry.getKey().endsWith(".bin"))
                .map(entry -> Base64.getEncoder().encodeToString(entry.getValue()))
                .collect(Collectors.joining()));
    settings = inherited(description);
  }

  /** The first model's settings, with its preset's schedule. */
  private static Map<String, String> inherited(Description first) {
    Map<String, String> all = Recipe.declared(Families.named(first.family()));
    all.replaceAll(first.settings()::getOrDefault);
    Map<String, String> preset = Recipe.of(first.name()).settings();
    Settings.defaults(Schedule.class).keySet().forEach(name -> all.put(name, preset.get(name)));
    LABEL_SETTINGS.forEach(name -> all.replace(name, ""));
    all.putAll(Settings.defaults(FineTuningSettings.class));
    return all;
  }

  /** The model, which the caller closes. */
  FittedModel open() {
    return ModelFile.read(entries, ownClasses);
  }

  /** The classes in its encoder that are neither DL4J's nor biomil's. */
  List<Class<?>> ownClasses() {
    return ownClasses;
  }

  /** All of the model but its network. */
  public synchronized Description description() {
    if (description == null) {
      try (FittedModel model = open()) {
        description = model.description();
      }
    }
    return description;
  }

  /** The default of every setting in fine-tuning. */
  Map<String, String> settings() {
    return Collections.unmodifiableMap(settings);
  }

  /** What tells this start from another, and any encoder of the user's own. */
  Map<String, String> descriptions() {
    Map<String, String> lines = new TreeMap<>(description().provenance().settings());
    lines.keySet().retainAll(List.of(OwnParts.ENCODER));
    lines.put(KEY, hash);
    return lines;
  }

  /** The first model and those that it was fine-tuned from, the latest first. */
  List<Provenance.Ancestor> lineage() {
    Provenance provenance = description().provenance();
    List<Provenance.Ancestor> lineage = new ArrayList<>(provenance.ancestors());
    lineage.add(0, new Provenance.Ancestor(hash, provenance.data()));
    return List.copyOf(lineage);
  }

  private Family<?> family() {
    return Families.named(description().family());
  }

  /** Whether the setting {@code name} may differ from the first model's. */
  private boolean adjustable(String name) {
    Set<String> names = new HashSet<>(((FineTunable<?>) family()).adjustable());
    List.of(Schedule.class, Protocol.class, FineTuningSettings.class)
        .forEach(type -> names.addAll(Settings.defaults(type).keySet()));
    return names.contains(name);
  }

  /** Refuses a value that contradicts the first model's preprocessing or architecture. */
  void requireAllowed(String name, String value) {
    if (!adjustable(name) && !meansTheSame(name, value)) {
      throw new BadInputException(
          "setting "
              + name
              + ": fine-tuning keeps the first model's preprocessing and architecture, where it is '"
              + settings.get(name)
              + "'; found '"
              + value
              + "'");
    }
  }

  private boolean meansTheSame(String name, String value) {
    Map<String, String> changed = new LinkedHashMap<>(settings);
    changed.put(name, value);
    Class<?> type = family().settingsType();
    try {
      return Settings.bind(type, changed).equals(Settings.bind(type, settings));
    } catch (BadInputException e) {
      return false;
    }
  }

  /** The family's search space, as far as fine-tuning can follow it. */
  public Map<String, String> searchSpace() {
    Map<String, String> space = new TreeMap<>(family().searchSpace());
    space.keySet().removeIf(name -> !adjustable(name));
    double rate = Double.parseDouble(Objects.requireNonNull(settings.get(LEARNING_RATE)));
    space.put(LEARNING_RATE, "log(" + rate / 20 + ", " + rate * 2 + ")");
    space.put("freeze-encoder", "choice(false | true)");
    return space;
  }

  /**
   * The first model's normal class, prioritised classes or grades, where {@code bags} suit them.
   */
  Map<String, String> labelSettings(List<Bag> bags) {
    List<String> labels = bags.stream().flatMap(bag -> bag.label().stream()).distinct().toList();
    Map<String, String> found = new LinkedHashMap<>();
    if (description().target() instanceof Target.Grades grades) {
      List<String> keys = grades.names().stream().map(Target.Grades::key).toList();
      if (labels.stream().allMatch(label -> Labels.find(Target.Grades.key(label), keys) >= 0)) {
        found.put("grades", String.join(",", grades.names()));
      }
    } else if (description().target() instanceof Target.Classes classes && !classes.multiLabel()) {
      if (Labels.find(classes.names().get(0), labels) >= 0) {
        found.put("normal-class", classes.names().get(0));
      }
      String prioritised = description().settings().getOrDefault("prioritised", "");
      if (!prioritised.isEmpty()
          && Arrays.stream(prioritised.split(",", -1))
              .allMatch(name -> Labels.find(name.strip(), labels) >= 0)) {
        found.put("prioritised", prioritised);
      }
    }
    return found;
  }

  /** The first model's calibration and threshold, if {@code target} is the same as its own. */
  Decision decision(Target target) {
    return description().target().equals(target) ? description().decision() : Decision.PLAIN;
  }

  /** What the first model reads, from {@code channels} of {@code data} or those that suit it. */
  Inputs inputs(Dataset data, List<String> channels) {
    Inputs first = description().inputs();
    boolean signals = data.bags().get(0).content() instanceof Segment;
    if (signals != first instanceof ChannelInputs) {
      throw new BadInputException(
          data.name()
              + (signals
                  ? ": holds signals, but the first model reads feature vectors"
                  : ": holds feature vectors, but the first model reads signals"));
    } else if (first instanceof ChannelInputs own) {
      return own.in(data, channels);
    }
    Inputs.of(data, channels);
    first.select(data.bags().subList(0, 1));
    return first;
  }
}

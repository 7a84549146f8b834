package org.biomil.training.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.internal.labels.Labels;
import org.biomil.data.internal.messages.Suggestions;
import org.biomil.inference.internal.ChannelInputs;
import org.biomil.inference.internal.Description;
import org.biomil.inference.internal.Inputs;
import org.biomil.inference.internal.Provenance;
import org.biomil.networks.internal.Families;
import org.biomil.networks.internal.Family;
import org.biomil.networks.internal.Protocol;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.encoder.OwnParts;
import org.biomil.networks.internal.transfer.FineTunable;
import org.biomil.networks.internal.transfer.FineTuningSettings;
import org.jspecify.annotations.Nullable;

/**
 * All that decides a model, apart from the data.
 *
 * @param given the settings that differ from the preset's, by the name or alias that the user chose
 * @param channels empty for those that every recording has
 * @param first the model to fine-tune, if any
 */
public record Recipe(
    String familyName,
    String preset,
    Map<String, String> given,
    long seed,
    List<String> channels,
    OwnParts parts,
    @Nullable Pretrained first)
    implements Serializable {

  /** The preset that {@code model} names, with seed 1. */
  public static Recipe of(String model) {
    int colon = model.indexOf(':');
    Family<?> family = Families.named(colon < 0 ? model : model.substring(0, colon));
    String preset = colon < 0 ? Family.DEFAULT_PRESET : model.substring(colon + 1);
    if (!preset.equals(Family.DEFAULT_PRESET) && !family.presets().containsKey(preset)) {
      List<String> known = new ArrayList<>(List.of(Family.DEFAULT_PRESET));
      known.addAll(family.presetNames());
      throw Suggestions.unknown(family.name() + " preset", preset, known);
    }
    return new Recipe(family.name(), preset, Map.of(), 1, List.of(), OwnParts.NONE, null);
  }

  /** Fine-tuning of {@code first}, with seed 1. */
  public static Recipe from(Pretrained first) {
    Description model = first.description();
    return new Recipe(
        model.family(), model.provenance().preset(), Map.of(), 1, List.of(), OwnParts.NONE, first);
  }

  /** Every family, and every family with each of its presets. */
  public static List<String> names() {
    List<String> names = new ArrayList<>();
    for (Family<?> family : Families.all()) {
      names.add(family.name());
      family.presetNames().forEach(preset -> names.add(family.name() + ":" + preset));
    }
    return List.copyOf(names);
  }

  /** The family and, unless it is the default, the preset. */
  public String name() {
    return preset.equals(Family.DEFAULT_PRESET) ? familyName : familyName + ":" + preset;
  }

  /** The name, which also says if the model is fine-tuned. */
  public String title() {
    return first == null ? name() : "fine-tuned " + name();
  }

  /** The title, followed by the changed settings other than {@code unsaid}. */
  public String nameWithChanges(List<String> unsaid) {
    StringBuilder name = new StringBuilder(title());
    given.forEach(
        (key, value) ->
            name.append(unsaid.contains(settingName(key)) ? "" : " " + key + "=" + value));
    parts
        .descriptions()
        .forEach(
            (part, line) ->
                name.append(' ').append(part).append('=').append(OwnParts.shortHash(line)));
    return name.toString();
  }

  /** A copy that reads the same channels and labels in every part of {@code whole} as in all. */
  public Recipe pin(Dataset whole) {
    Recipe pinned =
        inputs(whole) instanceof ChannelInputs inputs
            ? new Recipe(familyName, preset, given, seed, inputs.names(), parts, first)
            : this;
    Target target = target(whole);
    if (target instanceof Target.Classes classes && !classes.multiLabel()) {
      return pinned.set("normal-class", classes.names().get(0));
    }
    // Names are numbered by their place in a scale, which a part without one of them may shorten.
    if (target instanceof Target.Grades grades
        && grades.names().stream().anyMatch(name -> Labels.number(name).isEmpty())) {
      return pinned.set("grades", String.join(",", grades.names()));
    }
    return pinned;
  }

  /** What a model of {@code data} reads. */
  public Inputs inputs(Dataset data) {
    return first == null ? Inputs.of(data, channels) : first.inputs(data, channels);
  }

  /** The models whose weights this one starts from, the latest first. */
  public List<Provenance.Ancestor> ancestors() {
    return first == null ? List.of() : first.lineage();
  }

  /** The family. */
  public Family<?> family() {
    return Families.named(familyName);
  }

  /** The settings that differ from the preset's, by name. */
  public Map<String, String> changes() {
    return withoutAliases(given);
  }

  /** The name of the setting that has this name or alias. */
  public String settingName(String nameOrAlias) {
    return Settings.name(family().settingsType(), nameOrAlias);
  }

  /** {@code values} with each alias replaced by its setting's name. */
  public Map<String, String> withoutAliases(Map<String, String> values) {
    return Settings.withoutAliases(family().settingsType(), values);
  }

  /**
   * A copy with one setting changed to text or to a Java value. The value is checked now, its fit
   * with others on use.
   */
  public Recipe set(String name, Object textOrValue) {
    requireSetting(name);
    String value = Settings.text(family().settingsType(), name, textOrValue);
    Settings.check(family().settingsType(), name, value);
    Settings.check(Protocol.class, name, value);
    if (first != null) {
      Settings.check(FineTuningSettings.class, name, value);
      first.requireAllowed(settingName(name), value);
    }
    Map<String, String> changed = new LinkedHashMap<>(given);
    changed
        .keySet()
        .removeIf(key -> !key.equals(name) && settingName(key).equals(settingName(name)));
    changed.put(name, value.strip());
    return new Recipe(familyName, preset, changed, seed, channels, parts, first);
  }

  /** Refuses {@code name} unless it is a setting of this family. */
  public void requireSetting(String name) {
    if (first == null && Settings.defaults(FineTuningSettings.class).containsKey(name)) {
      throw new BadInputException(
          "setting "
              + name
              + ": applies only to fine-tuning; name a model to start from with --init");
    } else if (!settings().containsKey(settingName(name))) {
      throw Suggestions.unknown(familyName + " setting", name, settings().keySet());
    }
  }

  /** A copy with several settings changed. */
  public Recipe setAll(Map<String, String> values) {
    Recipe recipe = this;
    for (Map.Entry<String, String> value : withoutAliases(values).entrySet()) {
      recipe = recipe.set(value.getKey(), value.getValue());
    }
    return recipe;
  }

  /** A copy with another seed. */
  public Recipe withSeed(long seed) {
    return new Recipe(familyName, preset, given, seed, channels, parts, first);
  }

  /** A copy that reads other channels. */
  public Recipe withChannels(List<String> channels) {
    if (channels.stream().distinct().count() < channels.size()) {
      throw new BadInputException("a channel is named twice in " + channels);
    }
    return new Recipe(familyName, preset, given, seed, channels, parts, first);
  }

  /** A copy with the user's own encoder or loss. */
  public Recipe withParts(OwnParts own) {
    if (!descends()) {
      throw new BadInputException(
          familyName + " is not a neural network, so it takes no encoder or loss of your own");
    } else if (first != null && own.encoder() != null) {
      throw new BadInputException(
          "fine-tuning keeps the first model's encoder, so it takes no other");
    }
    return new Recipe(familyName, preset, given, seed, channels, own, first);
  }

  /** The names of the user's own classes that training needs: a loss, and any unusual layers. */
  public List<String> ownClasses() {
    List<String> names = new ArrayList<>(parts.ownClasses());
    if (first != null) {
      first.ownClasses().forEach(type -> names.add(type.getName()));
    }
    return names;
  }

  /** The settings and a line for each of the user's own parts: what tells one run from another. */
  public Map<String, String> recorded() {
    Map<String, String> all = new LinkedHashMap<>(settings());
    if (first != null) {
      all.putAll(first.descriptions());
    }
    all.putAll(parts.descriptions());
    return all;
  }

  /** Every setting, by name. */
  public Map<String, String> settings() {
    Map<String, String> all = declared(family());
    all.putAll(
        first == null
            ? withoutAliases(family().presets().getOrDefault(preset, Map.of()))
            : first.settings());
    all.putAll(changes());
    return Collections.unmodifiableMap(all);
  }

  /** Every setting of {@code family} with the default that it declares. */
  static Map<String, String> declared(Family<?> family) {
    Map<String, String> all = Settings.defaults(family.settingsType());
    all.putAll(Settings.defaults(Protocol.class));
    return all;
  }

  /** Every setting by name, and again by its alias if it has one. */
  public Map<String, String> settingsWithAliases() {
    return Settings.withAliases(family().settingsType(), settings());
  }

  /** Whether some defaults may follow from the training bags; a named preset has none such. */
  boolean suitsData() {
    return first != null || preset.equals(Family.DEFAULT_PRESET);
  }

  /**
   * A copy with the defaults that follow from the training bags, also where one is {@code auto}.
   */
  public Recipe suitedTo(List<Bag> bags) {
    Map<String, String> defaults =
        new LinkedHashMap<>(suitsData() ? defaultsFor(family(), bags) : Map.of());
    defaults.putAll(family().defaultsWith(parts));
    return withDefaults(defaults).withLabelsOf(bags);
  }

  private Recipe withLabelsOf(List<Bag> bags) {
    return first == null ? this : withDefaults(first.labelSettings(bags));
  }

  /**
   * A copy whose defaults are the settings of an earlier run of this family, so that its checkpoint
   * resumes whatever the defaults have become. A setting which that run lacks takes its declared
   * value, which is to say what biomil did without it.
   */
  public Recipe resuming(Map<String, String> run) {
    if (!familyName.equals(run.get("model"))
        || !Objects.equals(recorded().get(Pretrained.KEY), run.get(Pretrained.KEY))) {
      return this;
    }
    Map<String, String> then =
        first == null ? declared(family()) : new LinkedHashMap<>(first.settings());
    then.replaceAll(withoutAliases(run)::getOrDefault);
    return withDefaults(then);
  }

  private Recipe withDefaults(Map<String, String> defaults) {
    Map<String, String> changes = changes();
    Map<String, String> unset = withoutAliases(defaults);
    unset.keySet().removeIf(name -> !changes.getOrDefault(name, "auto").equalsIgnoreCase("auto"));
    return setAll(unset);
  }

  private <S extends Record> Map<String, String> defaultsFor(Family<S> family, List<Bag> bags) {
    S bound = Settings.bind(family.settingsType(), settings());
    return first != null && family instanceof FineTunable<S> tunable
        ? tunable.fineTuningDefaults(bound, bags)
        : family.defaultsFor(bound, bags);
  }

  /** Whether the family learns by gradient descent, as those with batches do. */
  public boolean descends() {
    return settings().containsKey("batch-size");
  }

  /** The settings that every family has. */
  public Protocol protocol() {
    return Settings.bind(Protocol.class, settings());
  }

  /** What the labels of {@code data} mean under this recipe. */
  public Target target(Dataset data) {
    return withLabelsOf(data.bags()).target(family(), data);
  }

  private <S extends Record> Target target(Family<S> family, Dataset data) {
    return family.target(data, Settings.bind(family.settingsType(), settings()), protocol());
  }
}

package org.biomil.training.internal.report;

import static org.biomil.training.internal.report.html.Html.tag;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.biomil.data.Dataset;
import org.biomil.data.internal.splits.Fingerprints;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.ModelSummary;
import org.biomil.inference.internal.Provenance;
import org.biomil.inference.internal.Version;
import org.biomil.networks.internal.BeatNetwork;
import org.biomil.networks.internal.Concentration;
import org.biomil.networks.internal.Network;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.report.chart.Axis;
import org.biomil.training.internal.report.chart.Chart;
import org.biomil.training.internal.report.chart.MarkStyle;
import org.biomil.training.internal.report.chart.Point;
import org.biomil.training.internal.report.html.Formatting;
import org.biomil.training.internal.report.html.Html;
import org.biomil.training.internal.report.html.HtmlTable;
import org.biomil.training.internal.report.html.Section;

/** What a page says about the model itself. */
final class ModelSections {
  private ModelSections() {}

  /** The beat shapes that the model learned, if it learns any. */
  static Html shapes(FittedModel model) {
    return model.withNetwork(
        network -> network instanceof BeatNetwork beats ? shapes(beats) : Html.NONE);
  }

  /** Which classes are states and which consist of events, if the model has learned that. */
  private static Html concentrations(FittedModel model) {
    Map<String, Concentration> learned = model.withNetwork(Network::concentrations);
    if (learned.isEmpty()) {
      return Html.NONE;
    }
    HtmlTable table = new HtmlTable().text("class").text("kind").number("share of a bag");
    return Section.card(
        "States and events",
        "A state colours long stretches, and its burden is a share of the time. Events are brief, and are counted per hour. The share is how much of a bag with the class typically shows it.",
        table.of(
            model.classes().stream().filter(learned::containsKey).toList(),
            name -> {
              Concentration own = Objects.requireNonNull(learned.get(name));
              return List.of(
                  Formatting.name(name),
                  own.state() ? "state" : "event",
                  Formatting.percent(own.share()));
            }));
  }

  private static Html shapes(BeatNetwork network) {
    List<double[]> shapes =
        Shortlist.evenly(Arrays.asList(network.shapes()), MarkStyle.SERIES_COUNT);
    double step = 1000 / network.shapeRate();
    double reach = step * (shapes.get(0).length - 1) / 2;
    Chart chart =
        new Chart(
            Axis.between("time from the main peak (ms)", -reach, reach),
            Axis.around(
                "amplitude (scaled to unit length)",
                shapes.stream().flatMapToDouble(Arrays::stream)));
    for (int s = 0; s < shapes.size(); s++) {
      chart.line(
          "shape " + (s + 1), MarkStyle.series(s), Point.series(-reach, step, shapes.get(s)));
    }
    return Section.card(
        "Learned beat shapes", "What the model looks for in the filtered signal.", chart.html());
  }

  /** Where the model came from, and with it {@code data}, the facts of this report's own data. */
  static Section provenance(FittedModel model, Map<String, Object> data) {
    Map<String, Object> facts = new LinkedHashMap<>();
    ModelSummary.of(model)
        .forEach(
            (name, value) -> {
              if (!Set.of("kind", "concentration", "settings", "versions", "held out", "warnings")
                  .contains(name)) {
                flatten(name, value, facts);
              }
            });
    facts.putAll(data);
    Provenance provenance = model.description().provenance();
    new TreeMap<>(provenance.versions())
        .forEach((name, version) -> facts.put("trained with " + name, version));
    return section(
        facts, List.of(concentrations(model), settings("Settings", provenance.settings())));
  }

  /** The provenance of a run in this process. */
  static Section provenance(Map<String, Object> facts, List<Html> settings) {
    Map<String, Object> all = new LinkedHashMap<>(facts);
    all.putAll(new TreeMap<>(Version.all()));
    return section(all, settings);
  }

  private static Section section(Map<String, Object> facts, List<Html> settings) {
    List<Html> cards = new ArrayList<>(List.of(Section.card("Facts", "", HtmlTable.facts(facts))));
    cards.addAll(settings);
    return new Section("Provenance", "What it takes to repeat this result.", cards);
  }

  /** The name, size and hash of {@code data}, each under a name that starts with {@code role}. */
  static Map<String, Object> facts(String role, Dataset data) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put(role + " name", Formatting.file(data.name()));
    facts.put(role + " bags", Formatting.count(data.size()));
    facts.put(role + " hash", tag("code", Fingerprints.dataset(data)));
    return facts;
  }

  static Html settings(String title, Recipe recipe) {
    Map<String, String> settings = new HashMap<>(recipe.recorded());
    settings.put("seed", Long.toString(recipe.seed()));
    if (!recipe.channels().isEmpty()) {
      settings.put("channels", String.join(",", recipe.channels()));
    }
    return settings(title, settings);
  }

  private static Html settings(String title, Map<String, String> settings) {
    return Section.card(
        title,
        "",
        tag(
            "ul.settings",
            new TreeMap<>(settings)
                .entrySet().stream()
                    .limit(HtmlTable.MOST_ROWS)
                    .map(
                        setting ->
                            tag(
                                "li",
                                tag("span", Formatting.name(setting.getKey()) + "="),
                                Formatting.clip(setting.getValue(), 200)))
                    .toList()));
  }

  private static void flatten(String name, Object value, Map<String, Object> facts) {
    if (value instanceof Map<?, ?> nested) {
      nested.forEach((key, inner) -> flatten(name + " " + key, inner, facts));
    } else if (value instanceof Collection<?> items) {
      facts.put(
          name,
          Formatting.list(
              items.stream()
                  .map(
                      item ->
                          item.toString().isEmpty()
                              ? "not stated"
                              : Formatting.name(item.toString()))
                  .toList()));
    } else {
      facts.put(
          name,
          value instanceof Double number
              ? Formatting.number(number)
              : name.endsWith("hash") ? tag("code", value) : value);
    }
  }
}

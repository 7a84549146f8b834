package org.biomil.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.inference.Model;
import org.biomil.training.Evaluation;
import org.biomil.training.Report;
import org.biomil.training.internal.metrics.Metrics;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "evaluate",
    description = "Score a model on labelled data from other subjects.",
    footer = "  biomil evaluate pvc.biomil --data test.csv --report pvc.html")
@SuppressWarnings("NullAway.Init")
final class EvaluateCommand extends Action {
  @Parameters(paramLabel = "MODEL", description = "A model file.")
  @Reads
  private Path model;

  @Option(
      names = "--data",
      required = true,
      paramLabel = "FILE",
      description = "A manifest or a bag table.")
  @Reads
  private Path data;

  @Option(
      names = "--reference-label",
      paramLabel = "CLASS=LABEL",
      description =
          "The reference annotations that a class stands for, as A=AFIB. May be repeated.")
  private List<String> referenceLabels = List.of();

  @Mixin private ReportOption report;
  @Mixin private DataOptions reading;

  @Override
  boolean runsModels() {
    return true;
  }

  @Override
  void run(Console console) {
    Map<String, List<String>> named = namedLabels();
    Dataset bags = reading.read(data);
    try (Model loaded = Model.load(model)) {
      Evaluation evaluation = Evaluation.of(reading.applyTo(loaded), bags, named);
      console.result(json(loaded, evaluation), () -> print(evaluation, console));
      report.write(() -> Report.ofEvaluation(evaluation), console);
    }
  }

  private Map<String, List<String>> namedLabels() {
    Map<String, List<String>> named = new LinkedHashMap<>();
    for (String pair : referenceLabels) {
      int equals = pair.indexOf('=');
      if (equals < 1) {
        throw new BadInputException(
            "--reference-label: expected CLASS=LABEL, such as A=AFIB, found '" + pair + "'");
      }
      named
          .computeIfAbsent(pair.substring(0, equals).strip(), name -> new ArrayList<>())
          .add(pair.substring(equals + 1).strip());
    }
    return named;
  }

  static Map<String, Object> json(Model model, Evaluation evaluation) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("model", model.name());
    json.put("bags", evaluation.predictions().size());
    json.put("metrics", evaluation.metrics());
    if (!evaluation.confusion().isEmpty()) {
      json.put("confusion", evaluation.confusion());
    }
    if (!evaluation.referenceLabels().isEmpty()) {
      json.put("reference_labels", evaluation.referenceLabels());
    }
    json.put("warnings", evaluation.warnings());
    return json;
  }

  static void print(Evaluation evaluation, Console console) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("bags", Integer.toString(evaluation.predictions().size())));
    Map<String, Double> metrics = new LinkedHashMap<>(evaluation.metrics());
    Double unusable = metrics.remove(Metrics.UNUSABLE_BAGS);
    if (unusable != null) {
      rows.add(List.of(Metrics.UNUSABLE_BAGS, unusable.intValue() + " (in none of the figures)"));
    }
    metrics.forEach((name, value) -> rows.add(List.of(name, Console.figure(value))));
    console.table(rows);
    Map<String, Map<String, Integer>> confusion = evaluation.confusion();
    if (!confusion.isEmpty()) {
      List<List<String>> matrix = new ArrayList<>();
      matrix.add(row("true \\ predicted", confusion.keySet().stream()));
      confusion.forEach((name, counts) -> matrix.add(row(name, counts.values().stream())));
      console.out().println();
      console.table(matrix);
    }
  }

  private static List<String> row(String first, Stream<?> rest) {
    return Stream.concat(Stream.of(first), rest.map(String::valueOf)).toList();
  }
}

package org.biomil.cli;

import java.nio.file.Path;
import java.util.Map;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.ModelFile;
import org.biomil.inference.internal.ModelSummary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description = "Describe a recording, a data set or a model.",
    footer = "  biomil inspect mitdb/100.hea")
@SuppressWarnings("NullAway.Init")
final class InspectCommand extends Action {
  @Parameters(paramLabel = "FILE", description = "A recording, manifest, bag table or model file.")
  private Path file;

  @Mixin private DataOptions reading;

  @Override
  void run(Console console) {
    if (!ModelFile.looksLikeModel(file)) {
      console.result(Map.of("bags", reading.read(file).size()));
      return;
    }
    try (FittedModel model = ModelFile.read(file)) {
      console.result(ModelSummary.of(model));
    }
  }
}

package org.biomil.cli;

import java.nio.file.Path;
import org.biomil.data.internal.bags.DatasetFormat;
import org.biomil.data.internal.bags.DatasetSummary;
import org.biomil.data.internal.signals.RecordingSummary;
import org.biomil.data.internal.signals.SignalFormat;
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
  @Reads
  private Path file;

  @Mixin private DataOptions reading;

  @Override
  void run(Console console) {
    if (ModelFile.looksLikeModel(file) || file.toString().endsWith(".biomil")) {
      try (FittedModel model = ModelFile.read(file)) {
        console.result(ModelSummary.of(model));
      }
    } else if (DatasetFormat.recognises(file, reading.readOptions())) {
      console.result(DatasetSummary.of(reading.read(file)));
    } else {
      console.result(RecordingSummary.of(SignalFormat.open(file, reading.readOptions())));
    }
  }
}

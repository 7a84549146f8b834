package org.biomil.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.bags.DatasetFormat;
import org.biomil.data.internal.bags.DatasetSummary;
import org.biomil.data.internal.csv.SignalTable;
import org.biomil.data.internal.signals.RecordingFormats;
import org.biomil.data.internal.signals.RecordingSummary;
import org.biomil.data.internal.signals.StoredRecording;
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
        Map<String, Object> summary = new LinkedHashMap<>(ModelSummary.of(model));
        if (console.json()) {
          // Scripts may read a setting by its alias.
          summary.put("settings", model.settings());
        }
        console.result(summary);
      }
    } else {
      console.result(describeData());
    }
  }

  /** A device's metadata can pass for a data set's header, as {@code File,night 1} does. */
  private Map<String, ?> describeData() {
    boolean recognised = false;
    try {
      recognised = DatasetFormat.recognises(file, reading.readOptions());
      if (recognised) {
        return DatasetSummary.of(reading.read(file));
      }
    } catch (BadInputException noDataset) {
      if (recognised) {
        return RecordingSummary.of(belowMetadata().orElseThrow(() -> noDataset));
      }
    }
    return RecordingSummary.of(RecordingFormats.open(file, reading.readOptions()));
  }

  private Optional<StoredRecording> belowMetadata() {
    try {
      return Optional.of(RecordingFormats.open(file, reading.readOptions()))
          .filter(recording -> recording.reading().containsKey(SignalTable.SKIPPED_LINES));
    } catch (BadInputException noRecording) {
      return Optional.empty();
    }
  }
}

package org.biomil.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.Channel;
import org.biomil.data.internal.csv.SignalExport;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.RecordingFormats;
import org.biomil.data.internal.signals.SampleGrid;
import org.biomil.data.internal.signals.StoredRecording;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "convert",
    description = "Write a recording as CSV: time in seconds, then one column per channel.",
    footer = "  biomil convert mitdb/100 --channels MLII --start 60 --end 70 --out strip.csv")
@SuppressWarnings("NullAway.Init")
final class ConvertCommand extends Action {
  @Parameters(paramLabel = "FILE", description = "A recording in any format that is read.")
  @Reads
  private Path file;

  @Option(names = "--out", required = true, paramLabel = "X.csv", description = "Where to write.")
  @Writes
  private Path out;

  @Option(names = "--digital", description = "Write the stored integers, not physical values.")
  private boolean digital;

  @Option(names = "--units", description = "Put units in the header, as in 'MLII [mV]'.")
  private boolean units;

  @Option(
      names = "--average",
      description =
          "Average faster channels down to the lowest rate; by default slower ones repeat.")
  private boolean average;

  @Option(names = "--start", paramLabel = "SECONDS", description = "Where to start (default: 0).")
  private double start;

  @Option(
      names = "--end",
      paramLabel = "SECONDS",
      description = "Where to stop (default: the end).")
  private double end = Double.POSITIVE_INFINITY;

  @Mixin private DataOptions reading;

  @Override
  void run(Console console) {
    StoredRecording recording = RecordingFormats.open(file, reading.readOptions());
    List<String> names = List.of(reading.channels());
    SampleGrid grid =
        average ? SampleGrid.slowest(recording, names) : SampleGrid.fastest(recording, names);
    SignalExport export = new SignalExport(grid, start, end);
    export.write(out, digital, units);
    if (export.rows() == grid.rows()) {
      recording.verify().forEach(Warnings::warn);
    }
    Map<String, Object> result = new LinkedHashMap<>();
    result.put("written", out.toString());
    result.put("rows", export.rows());
    result.put("rate", grid.rate());
    result.put("channels", grid.channels().stream().map(Channel::name).toList());
    if (!digital && grid.channels().stream().anyMatch(channel -> !channel.unit().isEmpty())) {
      result.put("units", grid.channels().stream().map(Channel::unit).toList());
    }
    console.result(result);
  }
}

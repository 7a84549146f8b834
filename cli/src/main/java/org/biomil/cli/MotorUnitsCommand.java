package org.biomil.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.Decomposition;
import org.biomil.data.MotorUnitFinder;
import org.biomil.data.MotorUnitFinder.Grouping;
import org.biomil.data.MotorUnits;
import org.biomil.training.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "motor-units",
    description = "Find and measure the motor units in needle EMG, and write them as a bag table.",
    footer = "  biomil motor-units --data manifest.csv --out bags.csv --report units.html")
@SuppressWarnings("NullAway.Init")
final class MotorUnitsCommand extends Action {
  @Option(
      names = "--data",
      required = true,
      paramLabel = "MANIFEST",
      description = "The recordings: a 'file' column, and optionally label, subject and muscle.")
  @Reads
  private Path data;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "BAGS.csv",
      description = "Where to write one row per motor unit.")
  @Writes
  private Path out;

  @Option(
      names = "--bag-by",
      paramLabel = "muscle|subject|recording",
      description = "Whose units make a bag (default: a muscle's if it is named, or a subject's).")
  private Grouping grouping = Grouping.MUSCLE;

  @Option(
      names = "--voltage-unit",
      paramLabel = "V|mV|uV",
      description = "The unit of files that state none (default: guessed, with a warning).")
  private @Nullable String unit;

  @Mixin private ReportOption report;
  @Mixin private DataOptions reading;

  @Override
  void run(Console console) {
    String[] channels = reading.channels();
    if (channels.length > 1) {
      throw new BadInputException("--channels: expected one needle, found " + List.of(channels));
    }
    MotorUnitFinder finder = MotorUnitFinder.defaults().bagBy(grouping);
    finder = channels.length == 0 ? finder : finder.channel(channels[0]);
    finder = unit == null ? finder : finder.voltageUnit(unit);
    MotorUnits units = finder.find(reading.read(data));
    units.write(out);
    Map<String, Object> result = new LinkedHashMap<>();
    result.put("recordings", units.recordings().size());
    result.put("units", units.recordings().stream().mapToInt(r -> r.trains().size()).sum());
    result.put("bags", units.dataset().size());
    result.put("table", out.toString());
    List<Map<String, String>> empty =
        units.recordings().stream()
            .filter(recording -> recording.trains().isEmpty())
            .map(MotorUnitsCommand::withoutUnits)
            .toList();
    if (!empty.isEmpty() || console.json()) {
      result.put("without_units", empty);
    }
    console.result(result);
    report.write(() -> Report.ofMotorUnits(units), console);
  }

  private static Map<String, String> withoutUnits(Decomposition recording) {
    Map<String, String> row = new LinkedHashMap<>();
    row.put("id", recording.source().id());
    row.put("recording", recording.source().segment().recording().name());
    row.put("reason", String.join("; ", recording.remarks()));
    return row;
  }
}

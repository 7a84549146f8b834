package org.biomil.data.internal.arrays;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.biomil.data.internal.arrays.Variables.Array;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.ChannelHeading;
import org.biomil.data.internal.signals.ChannelNames;
import org.biomil.data.internal.signals.Sampling;
import org.biomil.data.internal.signals.Series;
import org.biomil.data.internal.signals.SeriesRecording.Column;
import org.biomil.data.internal.signals.SignalLimits;

/**
 * LabChart's MAT export: all channels lie end to end in {@code data}, and tables of channels by
 * blocks say where each starts and ends. Blocks are separate runs, of which the first is read.
 */
final class JoinedChannels {
  private final Path file;
  private final Variables variables;

  JoinedChannels(Path file, Variables variables) {
    this.file = file;
    this.variables = variables;
  }

  static boolean fits(Variables variables) {
    return Stream.of("data", "datastart", "dataend", "samplerate")
        .allMatch(name -> find(variables, name).isPresent());
  }

  List<Column> columns() {
    Array table = find(variables, "datastart").orElseThrow();
    int count = SignalLimits.channels(file, table.sizes().isEmpty() ? 1 : table.sizes().get(0));
    if (table.count() > count) {
      Warnings.warn(
          "%s: reading only the first of its %s blocks; export the others one by one"
              .formatted(file, table.count() / count));
    }
    Series data = find(variables, "data").orElseThrow().content().get();
    double[] starts = firstBlock("datastart", count, 0);
    double[] ends = firstBlock("dataend", count, 0);
    double[] rates = firstBlock("samplerate", count, 0);
    double[] unitNumbers = firstBlock("unittextmap", count, 0);
    // An export of 16-bit integers has these two.
    double[] offsets = firstBlock("scaleoffset", count, 0);
    double[] gains = firstBlock("scaleunits", count, 1);
    List<String> titles = variables.textsAround(Variables.TOP, Set.of("titles"));
    List<String> units = variables.textsAround(Variables.TOP, Set.of("unittext"));
    List<Column> columns = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      // A channel that was off starts at -1.
      if (starts[c] >= 1) {
        long first = (long) starts[c] - 1;
        long samples =
            SignalLimits.within(file, "'dataend'", (long) ends[c], first + 1, data.length())
                - first;
        int unit = (int) unitNumbers[c];
        double offset = offsets[c];
        double gain = gains[c];
        columns.add(
            new Column(
                titles.size() == count ? titles.get(c) : ChannelNames.unnamed(c),
                unit >= 1 && unit <= units.size() ? ChannelHeading.symbol(units.get(unit - 1)) : "",
                data.range(first, samples),
                Sampling.even(file, rates[c], samples, "'samplerate'"),
                value -> (value + offset) * gain));
      }
    }
    return columns;
  }

  private double[] firstBlock(String name, int count, double otherwise) {
    double[] values =
        find(variables, name)
            .map(table -> table.content().get().head(count))
            .orElseGet(() -> DoubleStream.generate(() -> otherwise).limit(count).toArray());
    SignalLimits.within(file, "rows of '" + name + "'", values.length, count, count);
    return values;
  }

  private static Optional<Array> find(Variables variables, String name) {
    return variables.arrays().stream().filter(array -> array.name().equals(name)).findFirst();
  }
}

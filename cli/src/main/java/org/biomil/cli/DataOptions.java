package org.biomil.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.ReadOptions;
import org.biomil.inference.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read data. */
final class DataOptions {
  @Option(
      names = "--channels",
      split = ",",
      paramLabel = "NAME",
      order = 70,
      description =
          "Channels to learn from; with a trained model, those to use in place of its own.")
  private List<String> channels = List.of();

  @Option(
      names = "--rate",
      paramLabel = "HZ",
      order = 71,
      description = "Sampling rate of files that state none.")
  private @Nullable Double rate;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "ROLE",
      order = 72,
      description =
          "Roles of a data set's columns: in order, as in file,label or label,bag or label,...; or"
              + " by name, as in file=filename_lr,label=scp_codes.")
  private List<String> columns = List.of();

  @Option(
      names = "--classes",
      paramLabel = "RULE",
      order = 72,
      description =
          "Classes to keep, merge and rename: N,A or 'AF=A,other=*' or 'N3=3+4,*'; or TABLE:COLUMN"
              + " to look them up.")
  private @Nullable String classes;

  @Option(
      names = "--reference",
      paramLabel = "NAME",
      order = 73,
      description = "An ECG or pulse channel whose beats are the truth; models do not see it.")
  private @Nullable String reference;

  @Option(
      names = "--skip-rows",
      paramLabel = "N",
      order = 71,
      description = "Lines to ignore at the top of each table of signals.")
  private int skipRows;

  @Option(
      names = "--time-column",
      paramLabel = "NAME",
      order = 71,
      description = "The signals' column of times, by name or number, as in 'clock (ms)'; or none.")
  private String timeColumn = "";

  ReadOptions readOptions() {
    ReadOptions options =
        ReadOptions.none().withSkipRows(skipRows).withTimeColumn(timeColumn).withColumns(columns);
    return rate == null ? options : options.withRate(rate);
  }

  Dataset read(Path file) {
    Dataset all = Datasets.read(file, readOptions());
    Dataset data = classes == null ? all : Datasets.withClasses(all, classes);
    if (reference == null) {
      return data;
    }
    if (Arrays.stream(channels()).anyMatch(reference::equalsIgnoreCase)) {
      throw new BadInputException(
          "channel " + reference + " is the reference, so it cannot be among --channels");
    }
    return Datasets.withReference(data, reference);
  }

  @Nullable String classes() {
    return classes;
  }

  String[] channels() {
    return channels.stream().map(String::strip).toArray(String[]::new);
  }

  /** {@code model}, reading the channels that were named, if any. */
  Model applyTo(Model model) {
    return channels.isEmpty() ? model : model.withChannels(channels());
  }
}

package org.biomil.cli;

import java.nio.file.Path;
import java.time.Duration;
import org.biomil.data.BadInputException;
import org.biomil.training.Search;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a search, in {@code tune} and inside the folds of {@code compare}. */
final class SearchOptions {
  private static final int DEFAULT_TRIALS = 20;

  @Option(
      names = "--trials",
      paramLabel = "N",
      order = 40,
      description = "Most trials of a search (default: 20).")
  private @Nullable Integer trials;

  @Option(
      names = "--space",
      paramLabel = "X.yaml",
      order = 41,
      description = "Settings to search and their ranges (default: the model's own).")
  @Reads
  private @Nullable Path space;

  @Option(
      names = "--strategy",
      paramLabel = "NAME",
      order = 42,
      description = "random (default), grid or genetic.")
  private @Nullable String strategy;

  @Option(
      names = "--metric",
      paramLabel = "NAME",
      order = 43,
      description = "What trials are judged by (default: auc, mae or f1).")
  private @Nullable String metric;

  @Option(
      names = "--minutes",
      paramLabel = "M",
      order = 44,
      description = "Start no trial after this long.")
  private @Nullable Double minutes;

  /** Whether any of these options was given. */
  boolean given() {
    return trials != null || space != null || strategy != null || metric != null || minutes != null;
  }

  Search search() {
    Search search = Search.trials(trials == null ? DEFAULT_TRIALS : trials);
    search = space == null ? search : search.space(space);
    search = strategy == null ? search : search.strategy(strategy);
    search = metric == null ? search : search.metric(metric);
    if (minutes != null && !(minutes > 0)) {
      throw new BadInputException("--minutes: expected a number above 0, found " + minutes);
    }
    return minutes == null
        ? search
        : search.timeLimit(Duration.ofSeconds(Math.round(minutes * 60)));
  }
}

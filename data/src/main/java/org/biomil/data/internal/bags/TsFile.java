package org.biomil.data.internal.bags;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TextFiles;
import org.jspecify.annotations.Nullable;

/**
 * The {@code .ts} format of sktime and aeon: lines of {@code @name value}, then after {@code @data}
 * one series to a line, with commas between samples and colons between channels and the label.
 */
final class TsFile {
  private static final int MAX_LINE = 32_000_000;
  private static final int MAX_STATEMENTS = 100;
  private static final Pattern STATEMENT =
      Pattern.compile("(?im)^\\s*@(problemname|classlabel|targetlabel|univariate)\\s");

  private final Path file;
  private final BufferedReader text;
  private final Map<String, List<String>> statements = new HashMap<>();
  private long line;
  private int channels;

  private TsFile(Path file, BufferedReader text) {
    this.file = file;
    this.text = text;
  }

  static boolean recognises(Path file) {
    return file.toString().matches("(?is).*\\.ts")
        || STATEMENT.matcher(TextFiles.start(file)).find();
  }

  static List<Bag> read(Path file, ReadOptions options) {
    try (BufferedReader text = TextFiles.open(file)) {
      TsFile reader = new TsFile(file, text);
      reader.readStatements();
      SeriesBags bags = new SeriesBags(file, options);
      for (String series = reader.next(); series != null; series = reader.next()) {
        reader.add(series, bags);
      }
      return bags.bags();
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }

  private void readStatements() throws IOException {
    for (String next = next(); next == null || !next.equalsIgnoreCase("@data"); next = next()) {
      if (next == null || !next.startsWith("@") || statements.size() > MAX_STATEMENTS) {
        throw fault(
            "expected '@data' before the series, found " + Table.show(next == null ? "" : next));
      }
      List<String> words = List.of(next.split("[\\s\\p{Zs}]+"));
      statements.put(words.get(0).toLowerCase(Locale.ROOT), words.subList(1, words.size()));
      if (isTrue("@timestamps")) {
        throw fault("series with time stamps are not read; save them at an even rate, without");
      }
    }
    if (!statements.containsKey("@classlabel") && !statements.containsKey("@targetlabel")) {
      throw fault("expected '@classLabel' or '@targetLabel' before '@data'");
    }
  }

  private void add(String series, SeriesBags bags) {
    String[] parts = series.split(":", -1);
    boolean labelled = isTrue("@classlabel") || isTrue("@targetlabel");
    int count = parts.length - (labelled ? 1 : 0);
    if (count == 0) {
      throw fault("expected a colon and a label after the series");
    }
    if (channels > 0 && count != channels) {
      throw fault("expected " + channels + " channels, as in the first series, found " + count);
    }
    channels = count;
    String label = labelled ? parts[count].strip() : "";
    requireDeclared(label);
    double[][] samples = Arrays.stream(parts, 0, count).map(this::samples).toArray(double[][]::new);
    bags.add(line, "", label, "", samples);
  }

  private void requireDeclared(String label) {
    List<String> words = statements.getOrDefault("@classlabel", List.of());
    List<String> classes = words.subList(Math.min(1, words.size()), words.size());
    boolean declared =
        classes.contains(label)
            || Arrays.stream(label.split("\\s+"))
                .allMatch(word -> classes.stream().anyMatch(c -> LabelSpellings.agree(c, word)));
    if (isTrue("@classlabel")
        && !classes.isEmpty()
        && !declared
        && !ColumnSynonyms.stated(label).isEmpty()) {
      throw fault("expected a class that '@classLabel' lists, found " + Table.show(label));
    }
  }

  private double[] samples(String channel) {
    return Arrays.stream(channel.split(",", -1))
        .map(String::strip)
        .mapToDouble(
            cell -> {
              double value = NumberParser.POINT.parse(cell);
              if (Double.isNaN(value) && !NumberParser.isMissing(cell)) {
                throw fault("expected a number, found " + Table.show(cell));
              }
              return value;
            })
        .toArray();
  }

  private boolean isTrue(String name) {
    return statements.getOrDefault(name, List.of()).stream()
        .limit(1)
        .anyMatch("true"::equalsIgnoreCase);
  }

  /** The next line that is neither empty nor a comment, or null. */
  private @Nullable String next() throws IOException {
    for (String next = readLine(); next != null; next = readLine()) {
      String content = next.replace('\u00a0', ' ').trim();
      if (!content.isEmpty() && !content.startsWith("#") && !content.startsWith("%")) {
        return content;
      }
    }
    return null;
  }

  private @Nullable String readLine() throws IOException {
    StringBuilder content = new StringBuilder();
    int c = text.read();
    if (c < 0) {
      return null;
    }
    line++;
    for (; c >= 0 && c != '\n' && c != '\r'; c = text.read()) {
      if (content.append((char) c).length() > MAX_LINE) {
        throw fault("expected at most " + MAX_LINE + " characters in a line");
      }
    }
    text.mark(1);
    if (c == '\r' && text.read() != '\n') {
      text.reset();
    }
    return content.toString();
  }

  private BadInputException fault(String problem) {
    return new BadInputException(file, "line " + line + ": " + problem);
  }
}

package org.biomil.cli;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.biomil.inference.internal.Json;

/**
 * Results go to {@code out}, as text or as JSON; progress and notes go to {@code err}.
 *
 * @param json whether {@code --json} was given
 */
record Console(PrintWriter out, PrintWriter err, boolean json) {
  /** Prints {@code result} as JSON if that was asked for, and otherwise runs {@code text}. */
  void result(Object result, Runnable text) {
    if (json) {
      out.println(Json.pretty(result));
    } else {
      text.run();
    }
  }

  /** Prints names and values, nested ones indented. */
  void result(Map<String, ?> result) {
    result(result, () -> outline(result, ""));
  }

  /** Prints rows in aligned columns. */
  void table(List<? extends List<String>> rows) {
    table(rows, "");
  }

  void table(List<? extends List<String>> rows, String indent) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int c = 0; c < row.size(); c++) {
        widths[c] = Math.max(widths[c], row.get(c).length());
      }
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder(indent);
      for (int c = 0; c < row.size(); c++) {
        line.append(printable(row.get(c))).append(" ".repeat(widths[c] - row.get(c).length() + 2));
      }
      out.println(line.toString().stripTrailing());
    }
  }

  /** A figure to three decimal places. */
  static String figure(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }

  private void outline(Map<?, ?> map, String indent) {
    List<List<String>> rows = new ArrayList<>();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      String name = String.valueOf(entry.getKey());
      List<Map<?, ?>> records = records(entry.getValue());
      if (name.equals("warnings") && entry.getValue() instanceof Collection<?> sentences) {
        sentences.forEach(sentence -> rows.add(List.of("warning", text(sentence))));
        continue;
      }
      if (!(entry.getValue() instanceof Map<?, ?>) && records.isEmpty()) {
        rows.add(List.of(name, text(entry.getValue())));
        continue;
      }
      table(rows, indent);
      rows.clear();
      out.println(indent + printable(name));
      if (entry.getValue() instanceof Map<?, ?> nested) {
        outline(nested, indent + "  ");
      } else {
        table(grid(records), indent + "  ");
      }
    }
    table(rows, indent);
  }

  private static List<Map<?, ?>> records(Object value) {
    List<Map<?, ?>> records = new ArrayList<>();
    if (value instanceof Collection<?> items) {
      items.stream().filter(Map.class::isInstance).forEach(item -> records.add((Map<?, ?>) item));
    }
    return records;
  }

  private static List<List<String>> grid(List<Map<?, ?>> records) {
    List<?> keys = records.stream().flatMap(record -> record.keySet().stream()).distinct().toList();
    List<List<String>> grid = new ArrayList<>();
    grid.add(keys.stream().map(String::valueOf).toList());
    for (Map<?, ?> record : records) {
      grid.add(keys.stream().map(record::get).map(cell -> cell == null ? "" : text(cell)).toList());
    }
    return grid;
  }

  private static String text(Object value) {
    if (value instanceof Collection<?> items) {
      return items.stream().map(Console::text).collect(Collectors.joining(", "));
    }
    if (value instanceof Double number && Double.isFinite(number)) {
      return new BigDecimal(number, new MathContext(7)).stripTrailingZeros().toPlainString();
    }
    return String.valueOf(value);
  }

  /** Text from a file, without the control characters that a terminal would act on. */
  static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}

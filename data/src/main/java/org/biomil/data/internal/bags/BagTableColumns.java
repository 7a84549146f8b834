package org.biomil.data.internal.bags;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Suggestions;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TableHeader;

/**
 * What the columns of a bag table are for. An absent column is -1.
 *
 * @param others the columns that are left to be features
 */
record BagTableColumns(int bag, int label, int subject, int[] others) {
  private static final String FEATURES = "...";
  private static final List<String> KNOWN = List.of("bag", "label", "subject", "skip", FEATURES);

  /** The roles that a header gives, by the usual names or by those in {@code columns}. */
  static BagTableColumns named(Table table, TableHeader header, ColumnNames columns) {
    int bag = columns.find(table, header, "bag", ColumnSynonyms.BAG);
    int label = columns.find(table, header, "label", ColumnSynonyms.LABEL);
    int subject = columns.find(table, header, "subject", ColumnSynonyms.SUBJECT);
    int width = table.width();
    return new BagTableColumns(
        bag,
        label,
        subject,
        IntStream.range(0, width).filter(c -> c != bag && c != label && c != subject).toArray());
  }

  /** The roles that a list such as {@code bag,skip,...,label} gives. */
  static BagTableColumns listed(List<String> columns, int width) {
    BagTableColumns roles = listed("--columns", columns, width);
    if (roles.bag() < 0) {
      throw new BadInputException("--columns: expected 'bag', 'file' or '...', found " + columns);
    }
    return roles;
  }

  /** The same, where the bag may be absent; {@code place} starts a message. */
  static BagTableColumns listed(String place, List<String> columns, int width) {
    List<String> roles = new ArrayList<>(columns.stream().map(BagTableColumns::role).toList());
    if (!roles.contains(FEATURES)) {
      roles.add(FEATURES);
    }
    boolean repeats =
        roles.stream().anyMatch(r -> !r.equals("skip") && roles.indexOf(r) != roles.lastIndexOf(r));
    if (repeats) {
      throw new BadInputException(place + ": expected no name but 'skip' twice, found " + columns);
    }
    int more = width - roles.size();
    if (more < 0) {
      throw new BadInputException(
          place
              + ": expected features beside the columns "
              + columns
              + ", found "
              + width
              + " columns");
    }
    roles.addAll(roles.indexOf(FEATURES), Collections.nCopies(more, FEATURES));
    return new BagTableColumns(
        roles.indexOf("bag"),
        roles.indexOf("label"),
        roles.indexOf("subject"),
        IntStream.range(0, roles.size()).filter(c -> roles.get(c).equals(FEATURES)).toArray());
  }

  private static String role(String name) {
    String role = name.strip().toLowerCase(Locale.ROOT).replace("\u2026", FEATURES);
    if (!KNOWN.contains(role)) {
      throw Suggestions.unknown("column role", name, KNOWN);
    }
    return role;
  }
}

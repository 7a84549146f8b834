package org.biomil.data.internal.messages;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import org.biomil.data.BadInputException;

/** Messages for mistyped names. */
public final class Suggestions {
  private static final int LISTED = 40;

  private Suggestions() {}

  /** "unknown {@code kind} 'x'; did you mean 'y'?", followed by the choices. */
  public static BadInputException unknown(String kind, String found, Collection<String> known) {
    String guess =
        known.stream()
            .min(Comparator.comparingInt(name -> distance(found, name)))
            .filter(name -> distance(found, name) <= Math.max(2, found.length() / 3))
            .map(name -> "; did you mean '" + name + "'?")
            .orElse(".");
    String choices = String.join(", ", known.stream().limit(LISTED).toList());
    String more = known.size() > LISTED ? ", ..." : "";
    return new BadInputException(
        "unknown " + kind + " '" + found + "'" + guess + " Choose from: " + choices + more);
  }

  /** The Levenshtein distance, ignoring case. */
  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[] row = new int[b.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}

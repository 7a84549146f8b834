package org.biomil.networks.conv;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A batch's pieces sorted into bundles, which pass through the units with a piece in each lane of a
 * vector, and the pieces that are left over.
 */
record LaneBundles(List<Bundle> bundles, List<Integer> singles) {
  /**
   * Pieces of one length.
   *
   * @param firsts each lane's first piece
   * @param run how many consecutive pieces each lane has
   */
  record Bundle(int[] firsts, int run, int length) {}

  private record Size(int run, int length) {}

  /** Bundles that fill at least half of {@code lanes}, with runs of at most {@code longestRun}. */
  static LaneBundles of(Pieces pieces, int lanes, int longestRun) {
    int[] lengths = pieces.lengths;
    Map<Size, List<Integer>> alike = new LinkedHashMap<>();
    for (int first = 0; first < lengths.length; ) {
      int most = Math.min(longestRun, pieces.each - first % pieces.each);
      int run = 1;
      while (run < most && lengths[first + run] == lengths[first]) {
        run++;
      }
      if (lengths[first] > 0) {
        alike.computeIfAbsent(new Size(run, lengths[first]), size -> new ArrayList<>()).add(first);
      }
      first += run;
    }
    LaneBundles result = new LaneBundles(new ArrayList<>(), new ArrayList<>());
    alike.forEach((size, firsts) -> result.add(size, firsts, lanes));
    return result;
  }

  private void add(Size size, List<Integer> firsts, int lanes) {
    for (int from = 0; from < firsts.size(); from += lanes) {
      int[] some = new int[Math.min(lanes, firsts.size() - from)];
      for (int lane = 0; lane < some.length; lane++) {
        some[lane] = firsts.get(from + lane);
      }
      if (2 * some.length >= lanes) {
        bundles.add(new Bundle(some, size.run(), size.length()));
        continue;
      }
      for (int first : some) {
        for (int piece = first; piece < first + size.run(); piece++) {
          singles.add(piece);
        }
      }
    }
  }
}

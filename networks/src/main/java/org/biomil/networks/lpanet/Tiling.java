package org.biomil.networks.lpanet;

/**
 * Covers a signal with overlapping windows, and gives each instant to the window whose middle is
 * nearest. A signal no longer than a window is one window.
 *
 * @param hop samples between the starts of windows; the last may start sooner
 * @param lastStart where the last window starts
 */
record Tiling(long length, int window, int hop, long lastStart) {
  /** Windows that overlap by about two margins, and whose starts lie on a grid where they can. */
  static Tiling of(long length, int window, int margin, int grid) {
    int free = window - 2 * Math.min(margin, window / 4);
    int step = grid <= free ? grid : 1;
    long beyond = Math.max(0, length - window);
    return new Tiling(length, window, free / step * step, (beyond + step - 1) / step * step);
  }

  int count() {
    return Math.toIntExact((lastStart + hop - 1) / hop + 1);
  }

  long start(int index) {
    return Math.min((long) index * hop, lastStart);
  }

  long end(int index) {
    return Math.min(length, start(index) + window);
  }

  /** The first sample that belongs to window {@code index}; one past the last, the length. */
  long border(int index) {
    return index == 0 ? 0 : index == count() ? length : (start(index) + end(index - 1)) / 2;
  }
}

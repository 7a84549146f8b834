package org.biomil.cli;

import java.io.PrintWriter;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.biomil.training.Listener;

/**
 * A progress bar. On a terminal it is redrawn in place; in a log it takes a new line every few
 * seconds.
 */
final class ProgressDisplay implements Listener, AutoCloseable {
  private static final int BAR = 20;
  private static final int LINE = 79;

  private final PrintWriter err;
  private final boolean terminal = Boolean.getBoolean("biomil.terminal");
  private final long pause = TimeUnit.MILLISECONDS.toNanos(terminal ? 100 : 5000);
  private final long start = System.nanoTime();
  private long shown = start - pause;
  private String pending = "";
  private boolean lineOpen;

  ProgressDisplay(Console console) {
    err = console.err();
  }

  @Override
  public synchronized void step(String stage, int done, int total, Map<String, Double> values) {
    int filled = (int) Math.min(BAR, (long) BAR * done / Math.max(1, total));
    long now = System.nanoTime();
    pending =
        Console.printable(stage)
            + " ["
            + "#".repeat(filled)
            + "-".repeat(BAR - filled)
            + "] "
            + done
            + "/"
            + total
            + "  "
            + TimeUnit.NANOSECONDS.toSeconds(now - start)
            + " s"
            + values.entrySet().stream()
                .map(value -> "  " + value.getKey() + " " + Console.figure(value.getValue()))
                .collect(Collectors.joining());
    if (now - shown >= pause) {
      shown = now;
      show();
    }
  }

  @Override
  public synchronized void close() {
    show();
    if (lineOpen) {
      err.println();
      lineOpen = false;
    }
  }

  private void show() {
    if (pending.isEmpty()) {
      return;
    }
    if (terminal) {
      // The cursor goes back to the start, so that a warning overwrites the bar.
      err.print((pending + " ".repeat(LINE)).substring(0, LINE) + "\r");
      err.flush();
      lineOpen = true;
    } else {
      err.println(pending);
    }
    pending = "";
  }
}

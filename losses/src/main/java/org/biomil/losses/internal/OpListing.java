package org.biomil.losses.internal;

import java.io.PrintStream;

/** ND4J prints a line to standard output for each op that it differentiates, and has no switch. */
public final class OpListing {
  private OpListing() {}

  /** Runs {@code work} without those lines; what other threads print meanwhile passes. */
  public static synchronized void suppressed(Runnable work) {
    PrintStream original = System.out;
    Thread differentiating = Thread.currentThread();
    System.setOut(
        new PrintStream(original, true) {
          @Override
          public void println(String line) {
            if (!Thread.currentThread().equals(differentiating)) {
              original.println(line);
            }
          }
        });
    try {
      work.run();
    } finally {
      System.setOut(original);
    }
  }
}

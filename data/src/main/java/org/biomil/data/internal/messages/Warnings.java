package org.biomil.data.internal.messages;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLoggerFactory;

/**
 * Tells the user of something doubtful that does not stop the work, through SLF4J or else Java's
 * own log.
 */
public final class Warnings {
  private static final int REMEMBERED = 10_000;
  private static final Set<String> SAID = new LinkedHashSet<>();
  private static boolean muted;

  private Warnings() {}

  /** Drops all warnings, or lets them through again; for work on data that is not the user's. */
  public static synchronized void mute(boolean on) {
    muted = on;
  }

  /** Logs {@code message} unless it was logged before, as happens in every fold of a comparison. */
  public static synchronized void warn(String message) {
    if (SAID.size() == REMEMBERED) {
      SAID.clear();
    }
    if (muted || !SAID.add(message)) {
      return;
    }
    if (hasLoggingBackEnd()) {
      LoggerFactory.getLogger("org.biomil").warn(message);
    } else {
      System.getLogger("org.biomil").log(System.Logger.Level.WARNING, message);
    }
  }

  /** Without one SLF4J drops everything. A program that wants that has slf4j-nop. */
  private static boolean hasLoggingBackEnd() {
    return !(LoggerFactory.getILoggerFactory() instanceof NOPLoggerFactory)
        || Warnings.class.getResource("/org/slf4j/nop/NOPServiceProvider.class") != null;
  }

  /** The warnings so far, in order, for a process that has to pass them on. */
  public static synchronized List<String> said() {
    return List.copyOf(SAID);
  }
}

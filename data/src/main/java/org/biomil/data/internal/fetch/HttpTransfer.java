package org.biomil.data.internal.fetch;

import static java.net.HttpURLConnection.HTTP_INTERNAL_ERROR;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_PARTIAL;
import static java.nio.file.StandardOpenOption.APPEND;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.LongConsumer;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Causes;
import org.biomil.data.internal.messages.Warnings;

/**
 * Copies one address to a file, continuing from whatever the file already holds.
 *
 * @param limit the most bytes that the file may have
 * @param progress hears how many it has
 * @param pause lets time pass between attempts
 */
record HttpTransfer(URI address, Path part, long limit, LongConsumer progress, Pause pause) {
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final int RANGE_NOT_SATISFIABLE = 416;
  private static final int TOO_MANY_REQUESTS = 429;
  private static final int TIMEOUT_MILLIS = 30_000;
  private static final int MAX_REDIRECTS = 10;
  private static final int ATTEMPTS = 5;
  private static final long LONGEST_WAIT_SECONDS = 300;

  /** Waits. */
  interface Pause {
    void seconds(long seconds) throws InterruptedException;
  }

  /** An answer that asks for another try later, after {@code seconds} if that is positive. */
  private static final class Busy extends IOException {
    private final long seconds;

    Busy(int status, long seconds) {
      super(
          "HTTP status "
              + status
              + (seconds > 0 ? ", with a request to wait " + seconds + " s" : ""));
      this.seconds = seconds;
    }
  }

  /**
   * Returns false if the server has no such file. After each attempt that gains nothing it waits
   * twice as long, or as long as the server asks, and in the end gives up.
   */
  boolean run() throws IOException {
    long most = held();
    for (int failures = 0; ; ) {
      try {
        return attempt();
      } catch (IOException e) {
        failures = held() > most ? 0 : failures + 1;
        most = Math.max(most, held());
        long asked = e instanceof Busy busy ? busy.seconds : 0;
        String problem = address + ": " + Causes.describe(e);
        if (failures == ATTEMPTS || asked > LONGEST_WAIT_SECONDS || isLasting(e)) {
          throw new IOException(problem, e);
        }
        if (failures > 0) {
          Warnings.warn(problem + "; trying again");
          waitFor(asked > 0 ? asked : 1L << (failures - 1));
        }
      }
    }
  }

  private static boolean isLasting(IOException problem) {
    return problem instanceof UnknownHostException
        || problem instanceof ConnectException
        || problem instanceof FileSystemException;
  }

  private void waitFor(long seconds) throws IOException {
    try {
      pause.seconds(seconds);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    }
  }

  private boolean attempt() throws IOException {
    long held = held();
    HttpURLConnection connection = connect(held);
    int status = connection.getResponseCode();
    if (status == HTTP_OK || status == HTTP_PARTIAL) {
      receive(connection, status == HTTP_PARTIAL ? held : 0);
      return true;
    }
    long wait = retryAfter(connection);
    connection.disconnect();
    if (status == HTTP_NOT_FOUND || (status == RANGE_NOT_SATISFIABLE && held > 0)) {
      return status != HTTP_NOT_FOUND;
    }
    if (status >= HTTP_INTERNAL_ERROR
        || status == TOO_MANY_REQUESTS
        || status == HttpURLConnection.HTTP_CLIENT_TIMEOUT) {
      throw new Busy(status, wait);
    }
    throw new BadInputException(address + ": HTTP status " + status);
  }

  /** Follows redirects here, as Java's own code leaves out 308 and the step from http to https. */
  private HttpURLConnection connect(long held) throws IOException {
    URI place = address;
    for (int hop = 0; hop <= MAX_REDIRECTS; hop++) {
      // Unlike HttpClient's, this timeout also covers a body that stalls.
      HttpURLConnection connection = (HttpURLConnection) place.toURL().openConnection();
      connection.setInstanceFollowRedirects(false);
      connection.setConnectTimeout(TIMEOUT_MILLIS);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      connection.setRequestProperty("Accept", "*/*");
      if (held > 0) {
        connection.setRequestProperty("Range", "bytes=" + held + "-");
      }
      boolean redirects = REDIRECTS.contains(connection.getResponseCode());
      String location = connection.getHeaderField("Location");
      if (!redirects || location == null) {
        return connection;
      }
      connection.disconnect();
      place = redirected(place, location);
    }
    throw new BadInputException(address + ": is redirected more than " + MAX_REDIRECTS + " times");
  }

  /** Where {@code location} leads: a web address, and no less secure than {@code from}. */
  static URI redirected(URI from, String location) {
    String refusal = from + ": has moved to " + location + ", which is not followed";
    try {
      URI to = from.resolve(location.replace(" ", "%20"));
      String scheme = String.valueOf(to.getScheme());
      if (to.getHost() == null
          || !(scheme.equalsIgnoreCase("https") || scheme.equalsIgnoreCase(from.getScheme()))) {
        throw new BadInputException(refusal);
      }
      return to;
    } catch (IllegalArgumentException e) {
      throw new BadInputException(refusal, e);
    }
  }

  /** The seconds that {@code Retry-After} gives as a number or a date; not positive if none. */
  private static long retryAfter(HttpURLConnection connection) {
    long now = connection.getHeaderFieldDate("Date", System.currentTimeMillis());
    long byDate = (connection.getHeaderFieldDate("Retry-After", now) - now + 999) / 1000;
    return connection.getHeaderFieldLong("Retry-After", byDate);
  }

  private void receive(HttpURLConnection connection, long from) throws IOException {
    long done = from;
    try (InputStream in = connection.getInputStream();
        OutputStream out =
            from > 0 ? Files.newOutputStream(part, APPEND) : Files.newOutputStream(part)) {
      byte[] buffer = new byte[1 << 16];
      // One block beyond the limit is enough to fail the checksum.
      for (int count = in.read(buffer); count >= 0 && done <= limit; count = in.read(buffer)) {
        out.write(buffer, 0, count);
        done += count;
        progress.accept(Math.min(done, limit));
      }
    }
    if (done <= limit && done - from < connection.getContentLengthLong()) {
      throw new IOException("the connection broke after " + done + " bytes");
    }
  }

  private long held() throws IOException {
    return Files.exists(part) ? Files.size(part) : 0;
  }
}

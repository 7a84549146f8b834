package org.biomil.data.internal.fetch;

import static java.net.HttpURLConnection.HTTP_INTERNAL_ERROR;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_PARTIAL;
import static java.nio.file.StandardOpenOption.APPEND;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.LongConsumer;
import org.biomil.data.BadInputException;

/**
 * Copies one address to a file, continuing from whatever the file already holds.
 *
 * @param limit the most bytes that the file may have
 * @param progress hears how many it has
 */
record Transfer(URI address, Path part, long limit, LongConsumer progress) {
  private static final int RANGE_NOT_SATISFIABLE = 416;
  private static final int TIMEOUT_MILLIS = 30_000;
  private static final int ATTEMPTS = 3;

  /** Returns false if the server has no such file. Gives up after attempts that gain nothing. */
  boolean run() throws IOException {
    long most = held();
    for (int failures = 0; ; ) {
      try {
        return attempt();
      } catch (IOException e) {
        failures = held() > most ? 0 : failures + 1;
        most = Math.max(most, held());
        if (failures == ATTEMPTS) {
          throw new IOException(
              address + ": " + e.getClass().getSimpleName() + ": " + e.getMessage(), e);
        }
      }
    }
  }

  private boolean attempt() throws IOException {
    long held = held();
    // Unlike HttpClient's, this timeout also covers a body that stalls.
    HttpURLConnection connection = (HttpURLConnection) address.toURL().openConnection();
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    connection.setRequestProperty("Accept", "*/*");
    if (held > 0) {
      connection.setRequestProperty("Range", "bytes=" + held + "-");
    }
    int status = connection.getResponseCode();
    if (status == HTTP_OK || status == HTTP_PARTIAL) {
      receive(connection, status == HTTP_PARTIAL ? held : 0);
      return true;
    }
    String moved = connection.getHeaderField("Location");
    connection.disconnect();
    if (status == HTTP_NOT_FOUND || (status == RANGE_NOT_SATISFIABLE && held > 0)) {
      return status != HTTP_NOT_FOUND;
    }
    if (status >= HTTP_INTERNAL_ERROR) {
      throw new IOException("HTTP status " + status);
    }
    throw new BadInputException(
        address + ": HTTP status " + status + (moved == null ? "" : "; it has moved to " + moved));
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

package org.biomil.data.internal.preprocessing;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Floats in a temporary file that only its owner can read, created when first needed. */
final class SpillFile implements AutoCloseable {
  private static final int CHUNK = 1 << 18;

  private @Nullable FileChannel file;
  private long size;

  /** Adds {@code values} at the end and returns the index of the first. */
  synchronized long append(float[] values) {
    long start = size;
    try {
      for (int done = 0; done < values.length; done += CHUNK) {
        int count = Math.min(CHUNK, values.length - done);
        ByteBuffer bytes = buffer(count);
        bytes.asFloatBuffer().put(values, done, count);
        while (bytes.hasRemaining()) {
          file().write(bytes);
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    size += values.length;
    return start;
  }

  float[] read(long from, int count) {
    float[] values = new float[count];
    try {
      for (int done = 0; done < count; done += CHUNK) {
        int part = Math.min(CHUNK, count - done);
        ByteBuffer bytes = buffer(part);
        while (bytes.hasRemaining()) {
          if (file().read(bytes, (from + done) * Float.BYTES + bytes.position()) < 0) {
            throw new EOFException();
          }
        }
        bytes.flip().asFloatBuffer().get(values, done, part);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return values;
  }

  @Override
  public synchronized void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private synchronized FileChannel file() throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("biomil-signals", ".bin"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return file;
  }

  private static ByteBuffer buffer(int floats) {
    return ByteBuffer.allocate(floats * Float.BYTES).order(ByteOrder.nativeOrder());
  }

  private static UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException(
        "cannot keep training signals in " + System.getProperty("java.io.tmpdir"), cause);
  }
}

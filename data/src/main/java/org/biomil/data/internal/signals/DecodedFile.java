package org.biomil.data.internal.signals;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.files.AtomicFiles;
import org.jspecify.annotations.Nullable;

/**
 * Gives random access to what can only be decoded in order, such as text or compressed data.
 *
 * <p>A small result stays on the heap while there is room, and is decoded again after that. A large
 * one goes to a temporary file that is mapped and deleted at once, so none is ever left behind.
 */
public final class DecodedFile implements ByteSource {
  private static final int HEAP_BYTES = 4 << 20;
  private static final int MAPPING_BYTES = 1 << 30;

  private final Path origin;
  private final AtomicFiles.Content<OutputStream> decoder;
  private final long size;
  private final List<ByteBuffer> mapped;
  private SoftReference<List<ByteBuffer>> cached;

  /** Runs {@code decoder}, which reads {@code origin} and writes the same bytes every time. */
  public DecodedFile(Path origin, AtomicFiles.Content<OutputStream> decoder) {
    this.origin = origin;
    this.decoder = decoder;
    List<ByteBuffer> parts = decode();
    size = sizeOf(parts);
    mapped = parts.get(0).isDirect() ? parts : List.of();
    cached = new SoftReference<>(parts);
  }

  /** The number of bytes. */
  public long size() {
    return size;
  }

  @Override
  public byte[] read(long position, int length) {
    List<ByteBuffer> parts = mapped.isEmpty() ? onHeap() : mapped;
    byte[] bytes = new byte[length];
    for (int done = 0; done < length; ) {
      int within = (int) ((position + done) % MAPPING_BYTES);
      int n = Math.min(length - done, MAPPING_BYTES - within);
      parts.get((int) ((position + done) / MAPPING_BYTES)).get(within, bytes, done, n);
      done += n;
    }
    return bytes;
  }

  /** The bytes in order. */
  InputStream stream() {
    return new BufferedInputStream(Channels.newInputStream(new SourceChannel(this, size)));
  }

  private synchronized List<ByteBuffer> onHeap() {
    List<ByteBuffer> parts = cached.get();
    if (parts == null) {
      parts = decode();
      if (sizeOf(parts) != size) {
        throw new BadInputException(origin, "changed while it was in use");
      }
      cached = new SoftReference<>(parts);
    }
    return parts;
  }

  private static long sizeOf(List<ByteBuffer> parts) {
    return parts.stream().mapToLong(ByteBuffer::capacity).sum();
  }

  private List<ByteBuffer> decode() {
    try (Sink sink = new Sink()) {
      decoder.writeTo(sink);
      return sink.parts();
    } catch (IOException e) {
      throw Bytes.unreadable(origin, e);
    }
  }

  /** Collects on the heap, and moves to a file when that gets large. */
  private static final class Sink extends OutputStream {
    private final ByteArrayOutputStream heap = new ByteArrayOutputStream();
    private OutputStream out = heap;
    private @Nullable FileChannel file;

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      if (file == null && heap.size() + length > HEAP_BYTES) {
        file =
            FileChannel.open(Files.createTempFile("biomil", ".tmp"), READ, WRITE, DELETE_ON_CLOSE);
        out = new BufferedOutputStream(Channels.newOutputStream(file), 1 << 16);
        heap.writeTo(out);
      }
      out.write(bytes, from, length);
    }

    List<ByteBuffer> parts() throws IOException {
      if (file == null) {
        return List.of(ByteBuffer.wrap(heap.toByteArray()));
      }
      out.flush();
      List<ByteBuffer> parts = new ArrayList<>();
      for (long at = 0; at < file.size(); at += MAPPING_BYTES) {
        long length = Math.min(MAPPING_BYTES, file.size() - at);
        parts.add(file.map(FileChannel.MapMode.READ_ONLY, at, length));
      }
      return parts;
    }

    @Override
    public void close() throws IOException {
      if (file != null) {
        file.close();
      }
    }
  }
}

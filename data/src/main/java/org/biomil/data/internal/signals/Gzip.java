package org.biomil.data.internal.signals;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.SoftReference;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Unpacks gzip files, up to {@link SignalLimits#unpacked}. */
public final class Gzip {
  private static final String MAGIC = "\u001f\u008b";

  private static final int BUFFER = 1 << 16;
  private static final Map<Path, SoftReference<Unpacked>> UNPACKED = new ConcurrentHashMap<>();

  private record Unpacked(long size, FileTime modified, DecodedFile content) {}

  private Gzip() {}

  /** Whether {@code file} ends in {@code .gz} and is what that says. */
  static boolean isPacked(Path file) throws IOException {
    if (!String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).endsWith(".gz")) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return MAGIC.equals(new String(in.readNBytes(2), StandardCharsets.ISO_8859_1));
    }
  }

  /** The bytes of {@code file}, unpacked if it starts as gzip does. */
  public static InputStream open(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file));
    try {
      in.mark(2);
      boolean packed = MAGIC.equals(new String(in.readNBytes(2), StandardCharsets.ISO_8859_1));
      in.reset();
      return packed ? new Limited(file, new GZIPInputStream(in, BUFFER)) : in;
    } catch (IOException e) {
      in.close();
      throw damaged(e);
    }
  }

  /** All that {@code file} holds. It is unpacked once, and kept while there is room. */
  static DecodedFile content(Path file) throws IOException {
    long size = Files.size(file);
    FileTime modified = Files.getLastModifiedTime(file);
    SoftReference<Unpacked> kept = UNPACKED.get(file);
    Unpacked unpacked = kept == null ? null : kept.get();
    if (unpacked == null || unpacked.size() != size || !unpacked.modified().equals(modified)) {
      DecodedFile content =
          new DecodedFile(
              file,
              out -> {
                try (InputStream in = open(file)) {
                  in.transferTo(out);
                }
              });
      unpacked = new Unpacked(size, modified, content);
      UNPACKED.put(file, new SoftReference<>(unpacked));
    }
    return unpacked.content();
  }

  private static IOException damaged(IOException e) {
    return e instanceof EOFException || e instanceof ZipException
        ? new IOException("its gzip data is damaged or cut short", e)
        : e;
  }

  private static final class Limited extends InputStream {
    private final InputStream in;
    private final long limit;
    private long count;

    Limited(Path file, InputStream in) throws IOException {
      this.in = in;
      limit = SignalLimits.unpacked(Files.size(file));
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
      int n;
      try {
        n = in.read(bytes, from, length);
      } catch (IOException e) {
        throw damaged(e);
      }
      count += Math.max(0, n);
      if (count > limit) {
        throw new IOException(
            "it unpacks to over " + limit + " bytes; if it is sound, unpack it first");
      }
      return n;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}

package org.biomil.inference.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Map;
import java.util.Objects;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.files.AtomicFiles;
import org.biomil.data.internal.messages.Causes;

/**
 * The zip container of models and checkpoints. Entries are stored uncompressed and checked against
 * their CRC, and reading stops at a fixed multiple of the file's size.
 */
public final class Archive {
  private static final int MAX_JSON_BYTES = 64 << 20;
  private static final int MAX_ENTRY_BYTES = 1 << 30;
  private static final int MAX_EXPANSION = 20;

  /** Gives the content of an entry that holds at most {@code limit} bytes. */
  private interface Entries {
    byte[] read(String name, long limit) throws IOException;
  }

  private final Entries entries;
  private long allowance;

  private Archive(Entries entries, long allowance) {
    this.entries = entries;
    this.allowance = allowance;
  }

  /** Makes something of an archive's entries. */
  public interface Reader<T> {
    /** Any exception means that the file is damaged. */
    T read(Archive archive) throws IOException;
  }

  /** Writes {@code entries} in order, atomically. */
  public static void write(Path file, Map<String, byte[]> entries) {
    AtomicFiles.write(
        file,
        out -> {
          try (ZipOutputStream zip = new ZipOutputStream(out)) {
            for (Map.Entry<String, byte[]> content : entries.entrySet()) {
              ZipEntry entry = new ZipEntry(content.getKey());
              entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
              entry.setMethod(ZipEntry.STORED);
              entry.setSize(content.getValue().length);
              entry.setCrc(crc(content.getValue()));
              zip.putNextEntry(entry);
              zip.write(content.getValue());
            }
          }
        });
  }

  /** Reads {@code file}, a biomil {@code kind}, and turns every failure into one message. */
  public static <T> T read(Path file, String kind, Reader<T> reader) {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(
          file, Files.isDirectory(file) ? "is a folder, not a " + kind + " file" : "no such file");
    }
    try (ZipFile zip = new ZipFile(file.toFile())) {
      return reader.read(
          new Archive((name, limit) -> unzip(zip, name, limit), MAX_EXPANSION * Files.size(file)));
    } catch (BadInputException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          file + ": not a biomil " + kind + " file, or a damaged one (" + Causes.describe(e) + ")",
          e);
    }
  }

  /** Reads {@code entries} that are not yet written, under the limits that hold for a file. */
  static <T> T read(Map<String, byte[]> entries, Reader<T> reader) throws IOException {
    Entries source =
        (name, limit) -> {
          byte[] content = Objects.requireNonNull(entries.get(name), name + " is missing");
          requireSize(name, content.length, limit);
          return content;
        };
    return reader.read(new Archive(source, Long.MAX_VALUE));
  }

  /** The JSON entry {@code name}, whose {@code format} may be no later than {@code newest}. */
  public JsonNode header(String name, int newest) throws IOException {
    JsonNode header = json(name);
    int format = header.path("format").asInt(0);
    if (format < 1) {
      throw new IOException(name + " states no format version");
    }
    if (format > newest) {
      throw new BadInputException(
          "has format version "
              + format
              + ", from a newer biomil; this release reads up to version "
              + newest);
    }
    return header;
  }

  /** The JSON entry {@code name}. */
  public JsonNode json(String name) throws IOException {
    return Json.MAPPER.readTree(bytes(name, MAX_JSON_BYTES));
  }

  /** The content of entry {@code name}. */
  public byte[] bytes(String name) throws IOException {
    return bytes(name, MAX_ENTRY_BYTES);
  }

  private byte[] bytes(String name, int limit) throws IOException {
    byte[] content = entries.read(name, Math.min(limit, allowance));
    allowance -= content.length;
    return content;
  }

  private static void requireSize(String name, long size, long limit) throws IOException {
    if (size < 0 || size > limit) {
      throw new IOException(name + " expands to " + size + " bytes; the limit is " + limit);
    }
  }

  private static byte[] unzip(ZipFile zip, String name, long limit) throws IOException {
    ZipEntry entry = zip.getEntry(name);
    if (entry == null) {
      throw new IOException(name + " is missing");
    }
    requireSize(name, entry.getSize(), limit);
    try (InputStream in = zip.getInputStream(entry)) {
      byte[] content = in.readNBytes((int) entry.getSize());
      if (in.read() >= 0 || crc(content) != entry.getCrc()) {
        throw new IOException(name + " fails its checksum");
      }
      return content;
    }
  }

  private static long crc(byte[] content) {
    CRC32 crc = new CRC32();
    crc.update(content);
    return crc.getValue();
  }
}

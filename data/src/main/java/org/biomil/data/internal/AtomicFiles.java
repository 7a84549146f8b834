package org.biomil.data.internal;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.biomil.data.BadInputException;

/** Writes files so that a failure or a kill leaves whatever was there before. */
public final class AtomicFiles {
  private AtomicFiles() {}

  /** Produces a file's content. */
  public interface Content<T> {
    /** Writes all of it to {@code out}. */
    void writeTo(T out) throws IOException;
  }

  /** Writes UTF-8 text; see {@link #write}. */
  public static void writeText(Path file, Content<Writer> content) {
    write(
        file,
        out -> {
          try (Writer writer = new OutputStreamWriter(out, StandardCharsets.UTF_8)) {
            content.writeTo(writer);
          }
        });
  }

  /** Writes beside {@code file} and renames over it, creating missing folders. */
  public static void write(Path file, Content<OutputStream> content) {
    checkWritable(file);
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A device or pipe, such as /dev/stdout, must not be replaced.
        stream(Files.newOutputStream(file), content);
      } else {
        replace(Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(), content);
      }
    } catch (AccessDeniedException e) {
      throw new BadInputException(file + ": cannot be written: permission denied", e);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be written: " + e.getMessage(), e);
    }
  }

  /** Fails now, before long work is spent, if {@code file} plainly cannot be written. */
  public static void checkWritable(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file, "is a folder; expected the name of a file to write");
    }
    Path folder = file.toAbsolutePath().getParent();
    while (folder != null && !Files.exists(folder)) {
      folder = folder.getParent();
    }
    if (folder != null && !Files.isDirectory(folder)) {
      throw new BadInputException(file, "cannot be written: " + folder + " is not a folder");
    }
    if (folder != null && !Files.exists(file) && !Files.isWritable(folder)) {
      throw new BadInputException(file, "cannot be written: " + folder + " is read-only");
    }
  }

  private static void replace(Path target, Content<OutputStream> content) throws IOException {
    Path folder = Objects.requireNonNull(target.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path draft = folder.resolve(".biomil-" + unique + ".tmp");
    try {
      stream(Files.newOutputStream(draft, CREATE_NEW), content);
      try (FileChannel channel = FileChannel.open(draft, WRITE)) {
        channel.force(false);
      }
      Files.move(draft, target, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static void stream(OutputStream sink, Content<OutputStream> content) throws IOException {
    try (OutputStream out = new BufferedOutputStream(sink, 1 << 16)) {
      content.writeTo(out);
    }
  }
}

package org.biomil.data.internal.files;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Causes;

/** Writes files so that a failure or a kill leaves whatever was there before. */
public final class AtomicFiles {
  private AtomicFiles() {}

  /** Produces a file's content. */
  public interface Content<T> {
    /** Writes all of it to {@code out}. */
    void writeTo(T out) throws IOException;
  }

  /** A write that failed through no fault of the file's name, as on a full disk. */
  public static final class WriteFailure extends BadInputException {
    private WriteFailure(Path file, IOException cause) {
      super(file + ": cannot be written: " + Causes.reason(cause), cause);
    }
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

  /**
   * Writes beside {@code file} and renames over it, keeping its permissions and creating missing
   * folders. A device, a pipe or a stream such as {@code /dev/stdout} is written to in place.
   */
  public static void write(Path file, Content<OutputStream> content) {
    checkWritable(file);
    FileGuard.replacing(file);
    try {
      OptionalInt descriptor = SymbolicLinks.descriptor(file);
      if (descriptor.isPresent()) {
        stream(inherited(descriptor.getAsInt(), file), content);
      } else if (Files.exists(file) && !Files.isRegularFile(file)) {
        stream(Files.newOutputStream(file), content);
      } else {
        replace(SymbolicLinks.destination(file), content);
      }
    } catch (FileSystemException e) {
      throw new BadInputException(file + ": cannot be written: " + Causes.reason(e), e);
    } catch (IOException e) {
      throw new WriteFailure(file, e);
    }
  }

  /** Fails now, before long work is spent, if {@code file} plainly cannot or may not be written. */
  public static void checkWritable(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file, "is a folder; expected the name of a file to write");
    }
    FileGuard.checkOutput(file);
    if (SymbolicLinks.descriptor(file).isPresent()
        || (Files.exists(file) && !Files.isRegularFile(file))) {
      return;
    }
    if (Files.exists(file) && isReadOnly(file)) {
      throw new BadInputException(file, "is read-only; make it writable, or name another output");
    }
    Path folder = SymbolicLinks.destination(file).getParent();
    while (folder != null && !Files.exists(folder)) {
      folder = folder.getParent();
    }
    if (folder != null && !Files.isDirectory(folder)) {
      throw new BadInputException(file, "cannot be written: " + folder + " is not a folder");
    }
    if (folder != null && !Files.isWritable(folder)) {
      throw new BadInputException(file, "cannot be written: " + folder + " is read-only");
    }
  }

  /** The system lets root write to anything, so the permissions are asked too. */
  private static boolean isReadOnly(Path file) {
    return !Files.isWritable(file)
        || posixAttributes(file)
            .filter(found -> !PosixFilePermissions.toString(found.permissions()).contains("w"))
            .isPresent();
  }

  private static Optional<PosixFileAttributes> posixAttributes(Path file) {
    try {
      return Optional.of(Files.readAttributes(file, PosixFileAttributes.class));
    } catch (IOException | UnsupportedOperationException none) {
      return Optional.empty();
    }
  }

  /** A stream that the shell opened. Opening it anew would lose its place in a file. */
  private static OutputStream inherited(int descriptor, Path file) throws IOException {
    if (descriptor != 1 && descriptor != 2) {
      return Files.newOutputStream(file, APPEND);
    }
    return new FileOutputStream(descriptor == 1 ? FileDescriptor.out : FileDescriptor.err) {
      @Override
      public void close() {
        // The process goes on using it.
      }
    };
  }

  private static void replace(Path target, Content<OutputStream> content) throws IOException {
    Path folder = Objects.requireNonNull(target.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path draft = folder.resolve(".biomil-" + unique + ".tmp");
    try {
      try (FileChannel channel = FileChannel.open(draft, CREATE_NEW, WRITE)) {
        try (OutputStream sink = Files.newOutputStream(draft)) {
          posixAttributes(target).ifPresent(old -> inherit(old, draft));
          stream(sink, content);
        }
        channel.force(false);
      }
      Files.move(draft, target, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static void inherit(PosixFileAttributes old, Path draft) {
    PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
    try {
      view.setPermissions(old.permissions());
      view.setGroup(old.group());
      view.setOwner(old.owner());
    } catch (IOException ignored) {
      // Only root may give a file away, and some file systems have no owners or permissions.
    }
  }

  private static void stream(OutputStream sink, Content<OutputStream> content) throws IOException {
    try (OutputStream out = new BufferedOutputStream(sink, 1 << 16)) {
      content.writeTo(out);
    }
  }
}

package org.biomil.data.internal.fetch;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.apache.commons.compress.compressors.z.ZCompressorInputStream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.files.AtomicFiles;
import org.biomil.data.internal.messages.Causes;
import org.biomil.data.internal.messages.Warnings;

/** Downloads a data set. A file gets its name only once its checksum is right. */
public final class Fetcher {
  private static final int UNPACKING_MEMORY_KB = 1024;

  private final PublicData data;
  private final Path folder;
  private final HttpTransfer.Pause pause;

  /** Fetches {@code data} into {@code folder}. */
  public Fetcher(PublicData data, Path folder) {
    this(data, folder, TimeUnit.SECONDS::sleep);
  }

  Fetcher(PublicData data, Path folder, HttpTransfer.Pause pause) {
    URI address = data.address();
    if (address.getHost() == null || !String.valueOf(address.getScheme()).matches("https?")) {
      throw new BadInputException("expected an http:// or https:// address, found " + address);
    }
    this.data = data;
    this.folder = folder;
    this.pause = pause;
  }

  /**
   * Downloads the files that are missing or damaged, and returns how many those were.
   *
   * @param progress hears how many of the data set's bytes are there
   */
  public int run(LongConsumer progress) {
    int downloaded = 0;
    long done = 0;
    try {
      for (RemoteFile file : data.files()) {
        Path target = folder.resolve(file.name());
        long before = done;
        if (!file.isAt(target)) {
          AtomicFiles.checkWritable(target);
          Files.createDirectories(folder);
          download(file, target, bytes -> progress.accept(before + bytes));
          downloaded++;
        }
        done += file.size();
        progress.accept(done);
      }
    } catch (IOException e) {
      throw new BadInputException(
          "download failed: "
              + Causes.describe(e)
              + ". Run the command again to resume, or use --mirror",
          e);
    }
    return downloaded;
  }

  private void download(RemoteFile file, Path target, LongConsumer progress) throws IOException {
    Path part = folder.resolve(file.name() + ".part");
    Path packed = folder.resolve(file.name() + ".Z.part");
    URI address = data.address().resolve(file.name());
    boolean resumed = Files.exists(part) || Files.exists(packed);
    if (data.compressed()
        && new HttpTransfer(URI.create(address + ".Z"), packed, file.size(), progress, pause)
            .run()) {
      unpack(packed, part, file);
    } else if (!new HttpTransfer(address, part, file.size(), progress, pause).run()) {
      throw new BadInputException(
          address
              + ": not found (HTTP status 404); --mirror takes the folder that holds this file");
    }
    if (file.isAt(part)) {
      if (Files.exists(target)) {
        Warnings.warn(target + ": differed from the published file, and is replaced");
      }
      Files.move(part, target, ATOMIC_MOVE);
      return;
    }
    Files.deleteIfExists(part);
    if (!resumed) {
      throw new BadInputException(
          "%s: wrong checksum; expected %s bytes with SHA-256 %s. The download is discarded"
              .formatted(address, file.size(), file.sha256()));
    }
    // What an earlier run left may be at fault.
    Files.deleteIfExists(packed);
    download(file, target, progress);
  }

  private static void unpack(Path packed, Path part, RemoteFile file) throws IOException {
    byte[] content;
    try (InputStream raw = new BufferedInputStream(Files.newInputStream(packed));
        InputStream in = new ZCompressorInputStream(raw, UNPACKING_MEMORY_KB)) {
      content = in.readNBytes(Math.toIntExact(file.size() + 1));
    } catch (IOException | IllegalArgumentException damaged) {
      content = new byte[0];
    }
    Files.write(part, content);
    Files.delete(packed);
  }
}

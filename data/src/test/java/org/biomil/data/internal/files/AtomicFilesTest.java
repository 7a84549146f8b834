package org.biomil.data.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.biomil.data.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class AtomicFilesTest {
  @TempDir Path folder;

  @Test
  void aFailedWriteLeavesTheOldFileAndNothingElse() throws IOException {
    Path file = Files.writeString(folder.resolve("out.csv"), "old");
    assertThatThrownBy(
            () ->
                AtomicFiles.writeText(
                    file,
                    out -> {
                      out.write("half of the new");
                      out.flush();
                      throw new IOException("disk full");
                    }))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("out.csv", "disk full");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out.csv");
  }

  @Test
  void createsFoldersAndRefusesToReplaceOne() {
    AtomicFiles.writeText(folder.resolve("a/b/c.txt"), out -> out.write("new"));
    assertThat(folder.resolve("a/b/c.txt")).hasContent("new");
    assertThatThrownBy(() -> AtomicFiles.checkWritable(folder.resolve("a")))
        .hasMessageContaining("is a folder");
    assertThatThrownBy(() -> AtomicFiles.checkWritable(folder.resolve("a/b/c.txt/d")))
        .hasMessageContaining("is not a folder");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void permissionsAreKeptAndAReadOnlyFileIsRefused() throws IOException {
    Path file = Files.writeString(folder.resolve("private.csv"), "old");
    for (String mode : List.of("rw-------", "rw-rw-rw-", "rwxr-x---")) {
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(mode));
      AtomicFiles.writeText(file, out -> out.write("new"));
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
          .isEqualTo(mode);
    }
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("r--r--r--"));
    assertThatThrownBy(() -> AtomicFiles.writeText(file, out -> out.write("newer")))
        .hasMessageContaining("is read-only");
    assertThat(file).hasContent("new");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aLinkStaysALinkEvenIfItsTargetIsNew() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("target"));
    AtomicFiles.writeText(link, out -> out.write("new"));
    assertThat(link).isSymbolicLink();
    assertThat(folder.resolve("target")).hasContent("new");
  }
}

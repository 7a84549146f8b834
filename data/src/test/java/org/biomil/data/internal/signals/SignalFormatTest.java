package org.biomil.data.internal.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.biomil.data.Mutations;
import org.biomil.data.Recordings;
import org.biomil.data.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignalFormatTest {
  private static final byte[] TABLE =
      "time,ecg\n0,0.078\n0.004,0.155\n0.008,0.227\n".getBytes(StandardCharsets.UTF_8);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"signal.csv.gz", "signal.csv", "signal"})
  void gzipIsKnownByItsContent(String name) {
    Path file = Signals.write(folder.resolve(name), Signals.gzip(TABLE));
    assertThat(Signals.describe(Recordings.open(file))).isEqualTo("ecg [] 250 x 3 from 0.078");
    assertThat(Mutations.run(file, 100, Signals::readThrough)).isPositive();
  }

  @Test
  void aBidsTableTakesItsRateAndNamesFromItsSidecar() {
    Signals.write(
        folder.resolve("a_physio.json"),
        "{\n \"SamplingFrequency\": 50.0,\n \"Columns\": [\n \"cardiac\",\n \"trigger\"\n ]\n}");
    Path file =
        Signals.write(
            folder.resolve("a_physio.tsv.gz"),
            Signals.gzip("4\t0\n2\t1\n3\t0\n".getBytes(StandardCharsets.UTF_8)));
    assertThat(Signals.describe(Recordings.open(file)))
        .isEqualTo("cardiac [] 50 x 3 from 4; trigger [] 50 x 3 from 0");
  }

  @Test
  void gzipThatUnpacksTooFarIsRefused() throws IOException {
    byte[] member = Signals.gzip(new byte[1 << 22]);
    Path file = folder.resolve("bomb.gz");
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int i = 0; i < 80; i++) {
        out.write(member);
      }
    }
    try (InputStream in = Gzip.open(file)) {
      assertThatThrownBy(() -> in.transferTo(OutputStream.nullOutputStream()))
          .hasMessageContaining("unpacks to over 268435456 bytes");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "a.acq, 1, AcqKnowledge, export it as text",
    "a.adicht, 1, LabChart, export it as text or MAT",
    "a, XDF:, XDF, pyxdf",
    "a.csv, '<?xml version', XML, as CSV",
    "a.zip, PK, archive, unpack it"
  })
  void aFormatThatIsNotReadIsNamedWithAWayOut(
      String name, String start, String format, String wayOut) {
    assertThatThrownBy(() -> Recordings.open(Signals.write(folder.resolve(name), start)))
        .hasMessageContainingAll(format, "does not read", wayOut);
  }
}

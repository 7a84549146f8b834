package org.biomil.inference.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.Mutations;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.conf.layers.BaseLayer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nd4j.linalg.learning.config.Nesterovs;

class ModelFileTest {
  private static final Path FIXTURES = Path.of("cli/src/test/fixtures/format-1/muscles");
  private static final Dataset BAGS = Datasets.read(FIXTURES.resolve("data.csv"));
  private static final Map<String, byte[]> ENTRIES = new LinkedHashMap<>();
  private static boolean trapSprung;
  private static List<Map<String, Double>> expected;
  private static Path saved;

  @TempDir static Path folder;

  /** Stands for any class on the class path with a side effect. */
  public static final class Trap {
    static {
      trapSprung = true;
    }
  }

  @BeforeAll
  static void save() throws IOException {
    saved = folder.resolve("saved");
    try (Model model = Model.load(FIXTURES.resolve("mil.biomil"))) {
      expected = model.predict(BAGS).stream().map(Prediction::probabilities).toList();
      model.save(saved);
    }
    try (ZipFile zip = new ZipFile(saved.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        ENTRIES.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
      }
    }
  }

  private static Path edited(String entry, UnaryOperator<String> edit) {
    Map<String, byte[]> entries = new LinkedHashMap<>(ENTRIES);
    entries.put(entry, edit.apply(new String(entries.get(entry), ISO_8859_1)).getBytes(ISO_8859_1));
    Archive.write(folder.resolve("edited"), entries);
    return folder.resolve("edited");
  }

  private static void assertRefused(Path file, String... words) {
    assertThatThrownBy(() -> Model.load(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(file.toString())
        .hasMessageContainingAll(words);
  }

  @Test
  void loadsAndSavesWithoutChange() {
    try (Model model = Model.load(saved)) {
      assertThat(model.predict(BAGS).stream().map(Prediction::probabilities).toList())
          .isEqualTo(expected);
      assertThat(model.classes()).containsExactly("normal", "myopathic", "neurogenic");
      assertThat(model.settings()).containsEntry("epochs", "4");
    }
  }

  @Test
  void onlyAddedFieldsMayBeAbsent() {
    try (FittedModel old = ModelFile.read(FIXTURES.resolve("mil.biomil"))) {
      assertThat(old.description().decision()).isEqualTo(Decision.PLAIN);
      assertThat(old.description().provenance().heldOut()).isEqualTo(Provenance.HeldOut.NONE);
    }
    assertRefused(edited("model.json", json -> json.replace("\"slope\":1.0,", "")), "slope");
  }

  @Test
  void refusesANewerFormat() {
    assertRefused(
        edited("model.json", json -> json.replaceFirst("\"format\":\\d+", "\"format\":99")),
        "version 99",
        "newer biomil");
  }

  @Test
  void refusesMissingTruncatedAndCorruptedFiles() throws IOException {
    assertRefused(folder.resolve("absent"), "no such file");
    byte[] bytes = Files.readAllBytes(saved);
    assertRefused(
        Files.write(folder.resolve("short"), Arrays.copyOf(bytes, bytes.length / 2)), "damaged");
    bytes[bytes.length - 400] ^= 1;
    assertRefused(Files.write(folder.resolve("flipped"), bytes), "fails its checksum");
    assertRefused(edited("graphs/0.bin", weights -> weights.substring(4)), "bytes of parameters");
  }

  @Test
  void instantiatesOnlyKnownClasses() {
    String trap = ModelFileTest.class.getName() + "$Trap";
    assertRefused(
        edited("graphs/0.json", json -> json.replace("org.nd4j.linalg.learning.config.Adam", trap)),
        "unknown class " + trap);
    assertThat(trapSprung).isFalse();
  }

  @Test
  void looksUpNoClassUnderDl4jsOldKeys() {
    String old =
        "\"weightInitFn\":null,\"weightInit\":\"DISTRIBUTION\",\"dist\":{\"type\":\"%s\"},\"unused\""
            .formatted(ModelFileTest.class.getName() + "$Trap");
    assertRefused(
        edited("graphs/0.json", json -> json.replace("\"weightInitFn\"", old)), "key dist");
    assertThat(trapSprung).isFalse();
  }

  @Test
  void aModelThatWouldNotLoadIsNotSaved() throws IOException {
    Path file = Files.writeString(folder.resolve("earlier"), "an earlier model");
    try (Model model = Model.load(saved)) {
      Layer layer =
          FittedModel.of(model).withNetwork(network -> network.graphs().get(0).getLayer(0));
      Nesterovs unregistered = new Nesterovs() {};
      ((BaseLayer) layer.conf().getLayer()).setIUpdater(unregistered);
      assertThatThrownBy(() -> model.save(file))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("not saved", unregistered.getClass().getName());
    }
    assertThat(file).hasContent("an earlier model");
  }

  @Test
  void refusesAnInflatedFile() throws IOException {
    Path bomb = folder.resolve("bomb");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(bomb))) {
      zip.putNextEntry(new ZipEntry("model.json"));
      zip.write(new byte[20 << 20]);
    }
    assertRefused(bomb, "expands to");
  }

  @Test
  void mutatedEntriesLoadOrAreRefusedWithAMessage() {
    Random random = new Random(1);
    int refused = 0;
    for (int run = 0; run < 150; run++) {
      String entry = run % 2 == 0 ? "model.json" : "graphs/0.json";
      Path file =
          edited(
              entry,
              text -> new String(Mutations.mutate(text.getBytes(ISO_8859_1), random), ISO_8859_1));
      try {
        Model.load(file).close();
      } catch (BadInputException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(50);
  }
}

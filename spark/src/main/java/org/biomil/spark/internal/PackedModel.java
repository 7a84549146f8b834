package org.biomil.spark.internal;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.biomil.inference.Model;
import org.biomil.inference.internal.Description;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.ModelFile;
import org.biomil.inference.internal.Provenance;
import org.biomil.networks.internal.Network;

/** A model in serialisable form: the bytes of its file. */
record PackedModel(byte[] bytes) implements Serializable {
  private interface Use<T> {
    T of(Path file) throws IOException;
  }

  static PackedModel of(Model model) {
    return withTemporaryFile(
        file -> {
          model.save(file);
          return new PackedModel(Files.readAllBytes(file));
        });
  }

  /** For an executor, which has no use for the hash of every training recording. */
  static PackedModel lean(Description model, Network network) {
    Provenance p = model.provenance();
    Provenance.TrainingData none = new Provenance.TrainingData("", "", 0, List.of(), List.of());
    Provenance brief =
        new Provenance(p.preset(), p.settings(), p.seed(), none, p.versions(), List.of());
    return of(
        new FittedModel(
            new Description(
                model.family(), model.target(), model.inputs(), model.decision(), brief),
            network));
  }

  FittedModel open() {
    return withTemporaryFile(file -> ModelFile.read(Files.write(file, bytes)));
  }

  private static <T> T withTemporaryFile(Use<T> use) {
    try {
      Path file = Files.createTempFile("biomil", ".biomil");
      try {
        return use.of(file);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

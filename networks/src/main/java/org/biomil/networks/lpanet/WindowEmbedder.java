package org.biomil.networks.lpanet;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.biomil.data.Bag;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.networks.internal.transfer.EnsembleEncoder;

/** Encodes the instances that a {@link WindowScorer} keeps, a few windows at a time. */
final class WindowEmbedder {
  private static final int BATCH_VALUES = 1 << 17;

  private final LpanetSpec design;
  private final EnsembleEncoder encoder;
  private final Consumer<float[]> embeddings;
  private final List<Cropped> windows = new ArrayList<>();
  private final List<List<Integer>> kept = new ArrayList<>();
  private long largest;

  WindowEmbedder(LpanetSpec design, EnsembleEncoder encoder, Consumer<float[]> embeddings) {
    this.design = design;
    this.encoder = encoder;
    this.embeddings = embeddings;
  }

  void embed(List<Bag> bags, Ensemble ensemble) {
    new WindowScorer(design, ensemble, this::add).score(bags);
    flush();
  }

  private void add(Cropped window, List<Integer> crops) {
    if (!crops.isEmpty()) {
      windows.add(window);
      kept.add(crops);
      largest = Math.max(largest, (long) window.length() * window.samples().length);
    }
    if (largest * windows.size() >= BATCH_VALUES) {
      flush();
    }
  }

  private void flush() {
    if (windows.isEmpty()) {
      return;
    }
    try (GraphInputs tensors = new GraphInputs(windows, design)) {
      float[][][] encoded = encoder.encode(tensors.features, tensors.masks);
      for (int w = 0; w < encoded.length; w++) {
        for (int crop : kept.get(w)) {
          embeddings.accept(encoded[w][crop]);
        }
      }
    }
    windows.clear();
    kept.clear();
    largest = 0;
  }
}

package org.biomil.networks.internal.transfer;

import java.util.List;
import java.util.function.Consumer;
import org.biomil.data.Bag;
import org.biomil.networks.internal.Network;

/** A network that can give its encoder's output for each instance. */
public interface Embedder extends Network {
  /** The number of values in an embedding. */
  int embeddingWidth();

  /** Passes on the embedding of every instance that {@link #score} finds, in the same order. */
  void embed(List<Bag> bags, Consumer<float[]> embeddings);
}

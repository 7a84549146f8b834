package org.biomil.inference;

import java.util.List;
import org.biomil.data.Span;

/**
 * What a neural model's encoder makes of one bag, before its head classifies that. An ensemble's
 * members stand side by side. Only biomil implements this interface.
 */
public interface Embedding {
  /** The bag's id. */
  String id();

  /** The mean of {@link #instances()}; all NaN if there are none, as in an unusable signal. */
  float[] bag();

  /** {@code [instance][dimension]}, in the order of {@link Prediction#instances()}. */
  float[][] instances();

  /** Where in the recording each instance lies, in seconds; empty for feature vectors. */
  List<Span> spans();
}

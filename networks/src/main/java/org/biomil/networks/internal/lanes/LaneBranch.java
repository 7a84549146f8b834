package org.biomil.networks.internal.lanes;

import static org.biomil.networks.internal.lanes.LaneDense.COLUMNS;

import java.util.Arrays;
import java.util.List;
import org.biomil.networks.internal.kernels.Buffers;
import org.biomil.networks.internal.kernels.Matrix;

/**
 * One branch from crops to their scores: trunks, measures beside their features, and a perceptron.
 * It takes a panel of crops at a time, all the way, so that they stay in cache.
 */
record LaneBranch(List<View> views, List<Measure> measures, List<LaneDense> layers, int lanes) {
  private static final ThreadLocal<Buffers> GRADIENTS = ThreadLocal.withInitial(Buffers::new);

  /** A trunk on some of the crops' channels, whose features start at {@code row} of the panel. */
  record View(LaneTrunk trunk, int firstChannel, int channels, int row) {}

  /** Which of the crops' measures is a row of the panel. */
  record Measure(int index, int row) {}

  void load(float[] parameters) {
    views.forEach(view -> view.trunk.load(parameters));
    layers.forEach(LaneDense::load);
  }

  void loadTransposed(float[] parameters) {
    views.forEach(view -> view.trunk.loadTransposed(parameters));
  }

  int outputs() {
    return layers.get(layers.size() - 1).outputs;
  }

  /** Writes the scores of the panel that starts at column {@code first}, a row for each. */
  void forward(CropBatch batch, int first, Buffers tape, float[] scores) {
    int count = Math.min(COLUMNS, batch.columns - first);
    int columns = wholeVectors(count);
    Matrix x = panel(tape, 0);
    for (Measure measure : measures) {
      batch.readMeasure(first, columns, measure.index, x.from(measure.row, 0));
    }
    int part = 0;
    for (View view : views) {
      for (int column = 0; column < columns; column += lanes) {
        Buffers own = tape.part(part++);
        batch.readSamples(first + column, view.firstChannel, view.channels, view.trunk.input(own));
        view.trunk.forward(own, x.from(view.row, column));
      }
    }
    for (int k = 0; k < layers.size(); k++) {
      layers.get(k).forward(columns, panel(tape, k), panel(tape, k + 1));
    }
    float[] y = panel(tape, layers.size()).data();
    for (int row = 0; row < outputs(); row++) {
      System.arraycopy(y, row * COLUMNS, scores, row * batch.columns + first, count);
    }
  }

  /**
   * Adds that panel's part of the parameters' gradient to {@code sums}, from that of the scores.
   */
  void backward(CropBatch batch, int first, Buffers tape, float[] gradient, Buffers sums) {
    int count = Math.min(COLUMNS, batch.columns - first);
    int columns = wholeVectors(count);
    Buffers back = GRADIENTS.get();
    float[] g = panel(back, layers.size()).data();
    for (int row = 0; row < outputs(); row++) {
      System.arraycopy(gradient, row * batch.columns + first, g, row * COLUMNS, count);
      Arrays.fill(g, row * COLUMNS + count, row * COLUMNS + columns, 0);
    }
    for (int k = layers.size() - 1; k >= 0; k--) {
      layers
          .get(k)
          .backward(
              columns,
              panel(tape, k),
              panel(tape, k + 1),
              panel(back, k + 1),
              panel(back, k),
              sums.part(k));
    }
    for (int v = 0, part = 0; v < views.size(); v++) {
      View view = views.get(v);
      for (int column = 0; column < columns; column += lanes) {
        view.trunk.backward(
            tape.part(part++),
            panel(tape, 0).from(view.row, column),
            panel(back, 0).from(view.row, column),
            sums.part(layers.size() + v));
      }
    }
  }

  /** Moves {@code sums} to their places in {@code gradient}, and leaves them zero. */
  void collect(Buffers sums, float[] gradient) {
    for (int k = 0; k < layers.size(); k++) {
      layers.get(k).collect(sums.part(k), gradient);
    }
    for (int v = 0; v < views.size(); v++) {
      views.get(v).trunk.collect(sums.part(layers.size() + v), gradient);
    }
  }

  /** The input of layer k, or after the last the scores. */
  private Matrix panel(Buffers buffers, int k) {
    return LaneDense.panel(buffers, k, k < layers.size() ? layers.get(k).inputs : outputs());
  }

  private int wholeVectors(int count) {
    return (count + lanes - 1) / lanes * lanes;
  }
}

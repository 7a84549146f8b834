package org.biomil.networks.internal.lanes;

import java.util.List;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.networks.internal.kernels.Matrix;

/** The packed crops of some bags, end to end, each of which is a column. */
final class CropBatch {
  final int[] sizes;
  final int columns;
  private final Cropped[] owners;
  private final int[] places;

  CropBatch(List<Cropped> bags) {
    sizes = new int[bags.size()];
    int total = 0;
    for (int b = 0; b < sizes.length; b++) {
      sizes[b] = bags.get(b).crops().size();
      total += sizes[b];
    }
    columns = total;
    owners = new Cropped[total];
    places = new int[total];
    for (int b = 0, column = 0; b < sizes.length; b++) {
      for (int k = 0; k < sizes[b]; k++, column++) {
        owners[column] = bags.get(b);
        places[column] = k;
      }
    }
  }

  /**
   * Fills {@code lanes} lanes of x, by sample and channel, with the crops from column {@code first}
   * on. Lanes past the last crop repeat it.
   */
  void readSamples(int first, int lanes, int firstChannel, int channels, Matrix x) {
    for (int lane = 0; lane < lanes; lane++) {
      int column = Math.min(columns - 1, first + lane);
      Cropped bag = owners[column];
      for (int c = 0; c < channels; c++) {
        spread(
            bag.samples()[firstChannel + c],
            places[column] * bag.slot(),
            bag.slot(),
            x,
            x.index(0, c) + lane);
      }
    }
  }

  /** Likewise fills {@code count} columns of a row of {@code panel} with one measure. */
  void readMeasure(int first, int count, int measure, Matrix panel) {
    float[] row = panel.data();
    for (int i = 0; i < count; i++) {
      int column = Math.min(columns - 1, first + i);
      row[panel.offset() + i] = owners[column].measures()[measure][places[column]];
    }
  }

  private static void spread(float[] samples, int from, int count, Matrix x, int at) {
    float[] data = x.data();
    int step = x.rowStep();
    for (int t = 0; t < count; t++, at += step) {
      data[at] = samples[from + t];
    }
  }
}

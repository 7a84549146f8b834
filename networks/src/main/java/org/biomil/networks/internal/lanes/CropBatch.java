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
    for (int c = 0; c < channels; c++) {
      for (int lane = 0; lane < lanes; lane += 4) {
        spread(first + lane, firstChannel + c, x.data(), x.index(0, c) + lane, x.rowStep());
      }
    }
  }

  /** Likewise fills {@code count} columns of a row of {@code panel} with one measure. */
  void readMeasure(int first, int count, int measure, Matrix panel) {
    float[] row = panel.data();
    for (int i = 0; i < count; ) {
      int column = column(first + i);
      float[] own = owners[column].measures()[measure];
      int run = Math.min(count - i, own.length - places[column]);
      System.arraycopy(own, places[column], row, panel.offset() + i, run);
      i += run;
    }
  }

  /** Four crops at a time, as writes to one cache line cost little more than one. */
  private void spread(int first, int channel, float[] x, int at, int step) {
    float[] a = owners[column(first)].samples()[channel];
    float[] b = owners[column(first + 1)].samples()[channel];
    float[] c = owners[column(first + 2)].samples()[channel];
    float[] d = owners[column(first + 3)].samples()[channel];
    int width = owners[0].slot();
    int inA = places[column(first)] * width;
    int inB = places[column(first + 1)] * width;
    int inC = places[column(first + 2)] * width;
    int inD = places[column(first + 3)] * width;
    for (int t = 0; t < width; t++, at += step) {
      x[at] = a[inA + t];
      x[at + 1] = b[inB + t];
      x[at + 2] = c[inC + t];
      x[at + 3] = d[inD + t];
    }
  }

  private int column(int wanted) {
    return Math.min(columns - 1, wanted);
  }
}

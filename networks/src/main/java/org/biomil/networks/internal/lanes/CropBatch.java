package org.biomil.networks.internal.lanes;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.networks.internal.kernels.KernelChoice;
import org.biomil.networks.internal.kernels.Matrix;

/** The packed crops of some bags, end to end, each of which is a column. */
public final class CropBatch {
  private static final int LANES = KernelChoice.fastest().lanes();

  final int[] sizes;
  final int columns;
  private final Cropped[] owners;
  private final int[] places;

  /** By bundle and first channel, what {@link #readSamples} has laid out; empty if none is kept. */
  private final AtomicReferenceArray<float[]> laid;

  /** For one network. */
  static CropBatch of(List<Cropped> bags) {
    return new CropBatch(bags, false);
  }

  /**
   * If {@code shared}, it keeps the crops as they lie in lanes, for the other members of an
   * ensemble.
   */
  public CropBatch(List<Cropped> bags, boolean shared) {
    sizes = new int[bags.size()];
    int total = 0;
    for (int b = 0; b < sizes.length; b++) {
      sizes[b] = bags.get(b).crops().size();
      total += sizes[b];
    }
    columns = total;
    laid =
        new AtomicReferenceArray<>(shared ? (total / LANES + 1) * bags.get(0).samples().length : 0);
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
   * Fills the lanes of x, by sample and channel, with the crops from column {@code first} on. Lanes
   * past the last crop repeat it.
   */
  void readSamples(int first, int firstChannel, int channels, Matrix x) {
    int index = first / LANES * owners[0].samples().length + firstChannel;
    int size = owners[0].slot() * x.rowStep();
    float[] known = laid.length() > 0 ? laid.get(index) : null;
    if (known != null) {
      System.arraycopy(known, 0, x.data(), x.offset(), size);
      return;
    }
    for (int c = 0; c < channels; c++) {
      for (int lane = 0; lane < LANES; lane += 4) {
        spread(first + lane, firstChannel + c, x.data(), x.index(0, c) + lane, x.rowStep());
      }
    }
    if (laid.length() > 0) {
      laid.set(index, Arrays.copyOfRange(x.data(), x.offset(), x.offset() + size));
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

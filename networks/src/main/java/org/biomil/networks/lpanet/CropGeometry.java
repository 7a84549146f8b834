package org.biomil.networks.lpanet;

import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.crops.Crop;
import org.biomil.data.internal.crops.CropPlacement;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.crops.Padding;
import org.biomil.data.internal.ecg.BeatContext;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.conv.Crops;
import org.biomil.networks.lpanet.CropSettings.Kind;

/**
 * {@link CropSettings} with every size worked out, in samples.
 *
 * @param stride between the starts of crops; 1 where they follow no grid
 * @param least the fewest samples that give the trunk an output: its total stride
 * @param field how many samples one instance depends on
 * @param lead counted from 0
 */
record CropGeometry(
    Kind kind, int width, int stride, int count, boolean last, int least, int field, int lead) {
  private static final int DEFAULT_CROPS = 8;
  private static final double BEAT_SECONDS = 0.512;
  private static final double BEAT_MARGIN_SECONDS = 1.25;
  private static final double SAME_BEAT_SECONDS = 0.1;

  CropGeometry {
    for (int size : new int[] {width, stride, count, least, field, lead + 1}) {
      LpanetSpec.checkSize("a crop size", size);
    }
  }

  /**
   * The cutter for signals of at most {@code length} samples and this uncropped trunk, which sees
   * one sample in {@code decimation}.
   */
  static CropGeometry of(
      CropSettings settings, ConvTrunk trunk, int decimation, int length, double rate) {
    Kind kind = settings.crops() == Kind.AUTO ? Kind.FEATURES : settings.crops();
    LpanetSpec.checkSize("a receptive field", (long) trunk.receptiveField() * decimation);
    int least = trunk.totalStride() * decimation;
    int width =
        kind == Kind.WHOLE ? Math.max(length, least) : width(settings, kind, least, length, rate);
    if (width < least) {
      throw new BadInputException(
          "crop-width: expected at least "
              + least
              + " samples, the product of conv-strides and conv-pools, found "
              + width);
    }
    int stride =
        switch (kind) {
          case FEATURES -> least;
          case SLIDING ->
              settings.cropStride() > 0 ? settings.cropStride() : Math.max(1, width / 2);
          case CONSECUTIVE -> width;
          default -> 1;
        };
    int field = kind == Kind.FEATURES ? trunk.receptiveField() * decimation + width - least : width;
    return new CropGeometry(
        kind,
        width,
        stride,
        settings.cropCount(),
        settings.lastCrop(),
        least,
        field,
        settings.lead() - 1);
  }

  /** The default width of crops of the raw signal. */
  static int usualWidth(int length) {
    return Math.max(1, length / DEFAULT_CROPS);
  }

  private static int width(CropSettings settings, Kind kind, int least, int length, double rate) {
    int asked = settings.cropWidth();
    return switch (kind) {
      case FEATURES -> Math.max(1, asked / least) * least;
      case BEATS -> asked > 0 ? asked : Math.max(least, (int) Math.round(BEAT_SECONDS * rate));
      default -> asked > 0 ? asked : Math.max(least, usualWidth(length));
    };
  }

  /** The instances of {@code signal}, laid out for the graph. */
  Cropped cut(float[][] signal, double rate) {
    int length = signal[0].length;
    return switch (kind) {
      case AUTO, FEATURES -> {
        int padded = gridLength(length);
        yield Cropped.whole(
            Padding.withZeros(signal, padded), CropPlacement.sliding(padded, width, stride, false));
      }
      case SLIDING, CONSECUTIVE -> {
        List<Crop> crops = CropPlacement.sliding(length, width, stride, last);
        yield last
            ? Cropped.packed(signal, crops, width)
            : Cropped.whole(Padding.withZeros(signal, least), crops);
      }
      case COUNT -> Cropped.packed(signal, CropPlacement.counted(length, width, count), width);
      case PEAKS -> Cropped.packed(signal, CropPlacement.aroundPeaks(signal, width), width);
      case CYCLES -> Cropped.packed(signal, CropPlacement.betweenPeaks(signal, width), width);
      case BEATS -> new BeatContext(rate, width, lead).cut(signal);
      case WHOLE -> {
        float[][] fitted = Padding.withZeros(Padding.truncate(signal, width), least);
        yield Cropped.whole(fitted, List.of(Crop.of(0, fitted[0].length)));
      }
    };
  }

  /** In transformed-features mode, {@code length} rounded up to whole instances. */
  int gridLength(int length) {
    return Math.max(width, (length + stride - 1) / stride * stride);
  }

  /** How the trunk finds the crops in the output of {@link #cut}, in raw-data mode. */
  Crops crops() {
    boolean slides = (kind == Kind.SLIDING || kind == Kind.CONSECUTIVE) && !last;
    return slides || kind == Kind.WHOLE
        ? Crops.sliding(width, slides ? stride : width)
        : Crops.packed(width);
  }

  /** The samples at each end of a window in which instances lack their usual context. */
  int margin(double rate) {
    return kind == Kind.BEATS ? (int) (BEAT_MARGIN_SECONDS * rate) : field / 2;
  }

  /** How far apart two windows may place the centre of one instance. */
  int jitter(double rate) {
    return switch (kind) {
      case BEATS -> (int) (SAME_BEAT_SECONDS * rate);
      case PEAKS, CYCLES -> width / 8;
      default -> 0;
    };
  }

  /** How far apart two instances may be that respond to the same event. */
  int echo() {
    return switch (kind) {
      case AUTO, FEATURES -> Math.max(stride, field / 2);
      case SLIDING, CONSECUTIVE, COUNT -> width - 1;
      case PEAKS, CYCLES, BEATS, WHOLE -> 0;
    };
  }
}

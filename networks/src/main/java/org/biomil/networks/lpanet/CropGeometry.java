package org.biomil.networks.lpanet;

import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.crops.Crop;
import org.biomil.data.internal.crops.CropPlacement;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.crops.Padding;
import org.biomil.data.internal.ecg.BeatContext;
import org.biomil.networks.internal.encoder.InstanceLayout;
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
   * The geometry for signals of at most {@code length} samples, with a field of one crop.
   *
   * @param least as the component of that name
   */
  static CropGeometry of(CropSettings settings, int least, int length, double rate) {
    Kind kind = settings.crops() == Kind.AUTO ? Kind.FEATURES : settings.crops();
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

    return new CropGeometry(
        kind,
        width,
        stride,
        settings.cropCount(),
        settings.lastCrop(),
        least,
        width,
        settings.lead() - 1);
  }

  /** A copy whose instances each depend on so many samples. */
  CropGeometry withField(long samples) {
    LpanetSpec.checkSize("a receptive field", samples);
    return new CropGeometry(kind, width, stride, count, last, least, (int) samples, lead);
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

  /**
   * Where an encoder finds the instances in the output of {@link #cut}. In transformed-features
   * mode it may see only one sample in {@code decimation}.
   */
  InstanceLayout layout(int channels, int decimation) {
    if (kind == Kind.FEATURES) {
      return new InstanceLayout(
          InstanceLayout.Kind.GRID, channels, width / decimation, stride / decimation);
    }
    boolean slides = (kind == Kind.SLIDING || kind == Kind.CONSECUTIVE) && !last;
    return new InstanceLayout(
        slides || kind == Kind.WHOLE ? InstanceLayout.Kind.SLIDING : InstanceLayout.Kind.PACKED,
        channels,
        width,
        slides ? stride : width);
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

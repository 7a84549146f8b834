package org.biomil.networks.lpanet;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.crops.Crop;
import org.biomil.data.internal.crops.CropPlacement;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.crops.Padding;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.data.internal.threads.Parallel;

/**
 * Two views of any signal: its waveform at a reduced rate, and the energy e of each band and frame
 * as {@code (log(1 + e / usual) - mean) / deviation}. Energy well under the usual hardly counts, so
 * a quiet or missing band does not look like something new. Each such level is also given less the
 * band's background in the bag.
 *
 * @param decimation the waveform keeps one sample in so many, a power of two
 * @param usual for each channel's bands in turn, the median energy in the training signals
 * @param means likewise, the mean of the logarithm
 * @param jitter the deviation of the random level and tilt that training adds to a bag's spectrum
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record BandFrontEnd(
    int decimation,
    OctaveBands bands,
    double[] usual,
    double[] means,
    double deviation,
    double jitter)
    implements FrontEnd {
  /** Scaled energies stop here. */
  static final double LIMIT = 8;

  static final int BACKGROUND_PASSES = 3;

  /** No band's usual energy is less than this share of the loudest band's. */
  private static final double RANGE = 1e-7;

  private static final int FITTED_FRAMES = 128;
  private static final int MOST_FRAMES = 4096;

  BandFrontEnd {
    if (decimation < 1 || Integer.bitCount(decimation) != 1) {
      throw new BadInputException("decimation: expected a power of two, found " + decimation);
    } else if (usual.length != means.length
        || !(deviation > 0)
        || !Arrays.stream(usual).allMatch(e -> e > 0)) {
      throw new BadInputException("expected a positive level for each band");
    }
  }

  /** A front end whose levels are those of {@code signals}, each {@code [channel][sample]}. */
  static BandFrontEnd fit(
      int decimation, OctaveBands bands, double jitter, List<float[][]> signals) {
    float[][][] energies = new float[signals.size()][][];
    Parallel.forEach(
        signals.size(),
        s -> {
          float[][] signal = signals.get(s);
          energies[s] = energies(bands, signal, Math.max(1, signal[0].length / bands.hop()));
        });
    double[][] rows = new double[energies[0].length][];
    Arrays.setAll(rows, r -> spread(energies, r));
    double[] medians = Arrays.stream(rows).mapToDouble(SignalMath::median).toArray();
    double[] usual = new double[rows.length];
    double[] means = new double[rows.length];
    double variance = 0;
    for (int r = 0; r < rows.length; r++) {
      int first = r - r % bands.count();
      double loudest =
          IntStream.range(first, first + bands.count())
              .mapToDouble(band -> Arrays.stream(rows[band]).average().orElseThrow())
              .max()
              .orElseThrow();
      double level = loudest > Float.MIN_NORMAL ? Math.max(medians[r], RANGE * loudest) : 1;
      double[] logs = Arrays.stream(rows[r]).map(e -> Math.log1p(e / level)).toArray();
      double mean = Arrays.stream(logs).average().orElseThrow();
      variance += Arrays.stream(logs).map(x -> (x - mean) * (x - mean)).sum() / logs.length;
      usual[r] = level;
      means[r] = mean;
    }
    double deviation = variance > 0 ? Math.sqrt(variance / rows.length) : 1;
    return new BandFrontEnd(decimation, bands, usual, means, deviation, jitter);
  }

  /** Evenly spread frames of one row from every signal. */
  private static double[] spread(float[][][] energies, int row) {
    return Arrays.stream(energies)
        .flatMapToDouble(
            signal ->
                IntStream.range(0, FITTED_FRAMES)
                    .mapToDouble(
                        k -> signal[row][(int) ((long) k * signal[row].length / FITTED_FRAMES)]))
        .toArray();
  }

  /** Refuses channels or instances that these bands were not made for. */
  void check(int channels, int stride) {
    if (usual.length != channels * bands.count()
        || stride % bands.hop() != 0
        || stride % decimation != 0
        || stride / bands.hop() > MOST_FRAMES) {
      throw new BadInputException(
          "expected bands for "
              + channels
              + " channels, and frames that divide "
              + stride
              + " samples");
    }
  }

  private static float[][] energies(OctaveBands bands, float[][] signal, int frames) {
    return Arrays.stream(signal)
        .flatMap(channel -> Arrays.stream(bands.energies(channel, frames)))
        .toArray(float[][]::new);
  }

  @Override
  public Cropped extract(LpanetSpec design, float[][] unpadded) {
    float[][] signal = design.pad(unpadded);
    int length = design.cutter().gridLength(signal[0].length);
    float[][] levels = energies(bands, signal, length / bands.hop());
    for (int r = 0; r < levels.length; r++) {
      for (int f = 0; f < levels[r].length; f++) {
        double level = (Math.log(1 + levels[r][f] / usual[r]) - means[r]) / deviation;
        levels[r][f] = (float) Math.min(LIMIT, level);
      }
    }
    float[][] waveform = signal.clone();
    for (int kept = 1; kept < decimation; kept *= 2) {
      Arrays.setAll(waveform, c -> OctaveBands.halve(waveform[c]));
    }
    return new Cropped(waveform, 0, List.of(), levels, false);
  }

  @Override
  public Cropped finish(LpanetSpec design, Cropped extracted) {
    CropGeometry cutter = design.cutter();
    int length = extracted.measures()[0].length * bands.hop();
    List<Crop> crops = CropPlacement.sliding(length, cutter.width(), cutter.stride(), false);
    float[][] waveform = Padding.withZeros(extracted.samples(), length / decimation);
    float[][] levels = Arrays.copyOf(extracted.measures(), 2 * usual.length);
    for (int r = 0; r < usual.length; r++) {
      float background = background(levels[r]);
      float[] relative = levels[r].clone();
      for (int f = 0; f < relative.length; f++) {
        relative[f] -= background;
      }
      levels[usual.length + r] = relative;
    }
    return new Cropped(waveform, 0, crops, levels, false);
  }

  /**
   * The mean of a band's levels, clipped from above at the last such mean, twice over. A brief
   * event hardly moves it; the plain mean would give the event away to every instance of the bag.
   */
  private static float background(float[] levels) {
    float ceiling = Float.MAX_VALUE;
    for (int pass = 0; pass < BACKGROUND_PASSES; pass++) {
      double sum = 0;
      for (float level : levels) {
        sum += level < ceiling ? level : ceiling;
      }
      ceiling = (float) (sum / levels.length);
    }
    return ceiling;
  }

  @Override
  public Cropped augment(
      LpanetSpec design, Cropped extracted, int skipped, SplittableRandom random) {
    float[][] shifted = Padding.skip(extracted.samples(), skipped / decimation);
    int before = shifted[0].length;
    float[][] waveform = design.augmentation().augmentation().apply(shifted, random);
    double step = (double) before / waveform[0].length;
    int frames = design.cutter().gridLength(waveform[0].length * decimation) / bands.hop();
    int last = extracted.measures()[0].length - 1;
    int[] places = new int[frames];
    Arrays.setAll(places, f -> Math.min(last, skipped / bands.hop() + (int) (f * step)));
    double level = random.nextGaussian();

    double tilt = random.nextGaussian();
    float[][] levels = new float[usual.length][frames];
    for (int r = 0; r < levels.length; r++) {
      double place = (2.0 * (r % bands.count()) + 1) / bands.count() - 1;
      float change = (float) (jitter * (level + tilt * place + random.nextGaussian() / 2));
      float[] row = extracted.measures()[r];
      for (int f = 0; f < frames; f++) {
        levels[r][f] = row[places[f]] + change;
      }
    }
    return finish(design, new Cropped(waveform, 0, List.of(), levels, false));
  }

  @Override
  public List<Integer> channels(LpanetSpec design) {
    return List.of(design.levels().size());
  }

  @Override
  public int measures(LpanetSpec design) {
    return 2 * usual.length;
  }
}

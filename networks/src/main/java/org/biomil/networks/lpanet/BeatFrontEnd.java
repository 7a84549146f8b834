package org.biomil.networks.lpanet;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.biomil.data.internal.crops.Augmentation;
import org.biomil.data.internal.crops.Crop;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.dsp.MeanAndDeviation;
import org.biomil.data.internal.ecg.BeatTiming;
import org.biomil.data.internal.ecg.BeatWaveforms;
import org.biomil.data.internal.ecg.PWaveCoherence;

/**
 * The heartbeats of an ECG, from the P wave to the T wave, with their RR intervals and the
 * coherence of their P waves. Amplitudes are companded, so that a P wave counts beside a QRS
 * complex ten times its height.
 *
 * <p>There are two views. The first is each beat's difference from the typical beat, with its
 * relative timing and coherence. {@code polarity} inverts it at random in training: it hides who
 * the patient is, and so serves where patients are few. The second is the beat beside that
 * difference, with all its timing, for classes that lie in the shape of every beat.
 *
 * @param upright whether each lead is turned so that its typical beat points up
 * @param shapes whether the network sees the waveforms; false leaves it the measures alone
 */
record BeatFrontEnd(boolean upright, boolean shapes) implements FrontEnd {
  /** The seconds of a beat's crop. */
  static final double SECONDS = 0.768;

  /** How many of the graph's measures, the first ones, go with the first view. */
  static final int FIRST_MEASURES = BeatTiming.RELATIVE + PWaveCoherence.COUNT;

  /** For each of the graph's measures, its row among those of {@link BeatWaveforms}. */
  static final List<Integer> MEASURE_ROWS =
      IntStream.concat(
              IntStream.range(0, BeatWaveforms.MEASURES)
                  .filter(m -> m < BeatTiming.RELATIVE || m >= BeatTiming.COUNT),
              IntStream.range(0, BeatWaveforms.MEASURES))
          .boxed()
          .toList();

  /** The share of {@code stretch} that changes the heart rate, whose limits define some rhythms. */
  private static final double RATE_STRETCH = 0.2;

  /** The amplitude, in heights of the typical beat, that companding takes to half of its range. */
  private static final float KNEE = 0.2f;

  private static final double CONTAMINATED_SHARE = 0.08;
  private static final int NOISE_LENGTH = 1 << 11;
  private static final float[][] NOISES = noises();

  private static float[][] noises() {
    SplittableRandom random = new SplittableRandom(0);
    float[][] noises = new float[64][];
    Arrays.setAll(noises, n -> Augmentation.coloured(NOISE_LENGTH, random));
    return noises;
  }

  @Override
  public Cropped extract(LpanetSpec design, float[][] signal) {
    CropGeometry cutter = design.cutter();
    return new BeatWaveforms(design.rate(), cutter.width(), cutter.lead(), upright)
        .cut(design.pad(signal));
  }

  @Override
  public Cropped finish(LpanetSpec design, Cropped extracted) {
    float[][] rows = extracted.samples();
    int leads = rows.length / BeatWaveforms.VIEWS;
    float[][] views = new float[leads + rows.length][];
    for (int lead = 0; lead < leads; lead++) {
      views[lead] = compand(rows[BeatWaveforms.VIEWS * lead + 1].clone());
    }
    for (int r = 0; r < rows.length; r++) {
      views[leads + r] = compand(rows[r]);
    }
    float[][] timing =
        MEASURE_ROWS.stream().map(m -> extracted.measures()[m].clone()).toArray(float[][]::new);
    return new Cropped(views, extracted.slot(), extracted.crops(), timing, extracted.empty());
  }

  private float[] compand(float[] x) {
    float range = shapes ? 2 : 0;
    for (int t = 0; t < x.length; t++) {
      x[t] = range * x[t] / (KNEE + Math.abs(x[t]));
    }
    return x;
  }

  @Override
  public Cropped augment(
      LpanetSpec design, Cropped extracted, int skipped, SplittableRandom random) {
    List<Crop> all = extracted.crops();
    int first =
        (int) Math.min(all.size() - 1, all.stream().filter(c -> c.centre() < skipped).count());
    AugmentationSettings settings = design.augmentation();
    int width = extracted.slot();
    float[][] samples = stretched(extracted, first, settings, random);
    addNoise(samples, width, settings, random);
    float[][] timing =
        Arrays.stream(extracted.measures())
            .map(row -> Arrays.copyOfRange(row, first, row.length))
            .toArray(float[][]::new);
    BeatTiming.slow(timing, RATE_STRETCH * settings.stretch() * random.nextDouble(-1, 1));

    if (random.nextDouble() < design.timingDropout()) {
      BeatTiming.hide(timing);
    }
    Cropped views =
        finish(design, new Cropped(samples, width, all.subList(first, all.size()), timing, false));
    BeatTiming.asInRun(views.measures(), random);
    for (int lead = 0; lead < design.levels().size(); lead++) {
      if (settings.polarity() && random.nextBoolean()) {
        invert(views.samples()[lead]);
      }
    }
    return views;
  }

  /** Noise of one level throughout, and bursts on a few beats. The typical beat stays clean. */
  private static void addNoise(
      float[][] samples, int width, AugmentationSettings settings, SplittableRandom random) {
    double steady = settings.noise() * Math.pow(random.nextDouble(), 2);
    for (int view = 0; view < samples.length; view += BeatWaveforms.VIEWS) {
      float[] beats = samples[view];
      double deviation =
          MeanAndDeviation.of(Arrays.copyOf(beats, Math.min(beats.length, 4 * width))).deviation();
      for (int at = 0; at < beats.length; at += width) {
        double burst =
            random.nextDouble() < CONTAMINATED_SHARE ? Math.pow(random.nextDouble(), 2) : 0;
        float height = (float) (deviation * (steady + settings.contamination() * burst));
        float[] noise = NOISES[random.nextInt(NOISES.length)];
        int start = random.nextInt(NOISE_LENGTH);
        for (int t = 0; t < width; t++) {
          float added = height * noise[(start + t) & (NOISE_LENGTH - 1)];
          beats[at + t] += added;
          samples[view + 1][at + t] += added;
        }
      }
    }
  }

  private static void invert(float[] x) {
    for (int t = 0; t < x.length; t++) {
      x[t] = -x[t];
    }
  }

  /** The beats from {@code first} on, stretched about their peaks, moved a little and scaled. */
  private static float[][] stretched(
      Cropped beats, int first, AugmentationSettings settings, SplittableRandom random) {
    int width = beats.slot();
    int peak = BeatWaveforms.peak(width);
    double step = Math.exp(settings.stretch() * random.nextDouble(-1, 1));
    double shift = settings.stretch() > 0 ? random.nextDouble(-1, 1) : 0;
    double gain = Math.exp(settings.gain() * random.nextDouble(-1, 1));

    int[] left = new int[width];
    int[] right = new int[width];
    float[] toLeft = new float[width];
    float[] toRight = new float[width];
    for (int t = 0; t < width; t++) {
      double place = Math.max(0, Math.min(width - 1, peak + (t - peak) * step + shift));
      left[t] = (int) place;
      right[t] = Math.min(width - 1, left[t] + 1);
      toRight[t] = (float) (gain * (place - left[t]));
      toLeft[t] = (float) gain - toRight[t];
    }
    float[][] stretched = new float[beats.samples().length][beats.length() - first * width];
    for (int view = 0; view < stretched.length; view++) {
      float[] x = beats.samples()[view];
      float[] y = stretched[view];
      for (int at = 0, from = first * width; at < y.length; at += width, from += width) {
        for (int t = 0; t < width; t++) {
          y[at + t] = toLeft[t] * x[from + left[t]] + toRight[t] * x[from + right[t]];
        }
      }
    }
    return stretched;
  }

  @Override
  public List<Integer> channels(LpanetSpec design) {
    return List.of(design.levels().size(), BeatWaveforms.VIEWS * design.levels().size());
  }

  @Override
  public int measures(LpanetSpec design) {
    return MEASURE_ROWS.size();
  }
}

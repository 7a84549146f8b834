package org.biomil.networks.lpanet;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.biomil.data.internal.crops.Augmentation;
import org.biomil.data.internal.crops.Crop;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.crops.Padding;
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
    for (int r = 0; r < rows.length; r++) {
      views[leads + r] = compand(rows[r]);
    }
    for (int lead = 0; lead < leads; lead++) {
      views[lead] = rows[BeatWaveforms.VIEWS * lead + 1].clone();
    }
    float[][] timing = new float[MEASURE_ROWS.size()][];
    for (int m = 0; m < timing.length; m++) {
      timing[m] = extracted.measures()[MEASURE_ROWS.get(m)].clone();
    }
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
    int first = 0;
    while (first < all.size() - 1 && all.get(first).centre() < skipped) {
      first++;
    }
    AugmentationSettings settings = design.augmentation();
    int width = extracted.slot();
    float[][] samples = stretched(extracted, first, settings, random);
    addNoise(samples, width, settings, random);
    float[][] timing =
        first == 0 ? extracted.measures() : Padding.skip(extracted.measures(), first);
    BeatTiming.slow(timing, RATE_STRETCH * settings.stretch() * random.nextDouble(-1, 1));

    if (random.nextDouble() < design.timingDropout()) {
      BeatTiming.hide(timing);
    }
    Cropped views =
        finish(design, new Cropped(samples, width, all.subList(first, all.size()), timing, false));
    BeatTiming.asInRun(views.measures(), random);
    for (int lead = 0; lead < design.levels().size(); lead++) {
      if (settings.polarity() && random.nextBoolean()) {
        scale(views.samples()[lead], -1);
      }
    }
    return views;
  }

  /** Noise of one level throughout, and bursts on a few beats. The typical beat stays clean. */
  private static void addNoise(
      float[][] samples, int width, AugmentationSettings settings, SplittableRandom random) {
    double steady = settings.noise() * Math.pow(random.nextDouble(), 2);
    // Whole rows are added, as the compiler vectorises only loops whose arrays share an index.
    float[] piece = new float[width];
    float[] added = new float[samples[0].length];
    for (int view = 0; view < samples.length; view += BeatWaveforms.VIEWS) {
      float[] beats = samples[view];
      double deviation = deviation(beats, Math.min(beats.length, 4 * width));
      for (int at = 0; at < beats.length; at += width) {
        double burst =
            random.nextDouble() < CONTAMINATED_SHARE ? Math.pow(random.nextDouble(), 2) : 0;
        float height = (float) (deviation * (steady + settings.contamination() * burst));
        float[] noise = NOISES[random.nextInt(NOISES.length)];
        int start = random.nextInt(NOISE_LENGTH);
        for (int done = 0, size; done < width; done += size, start = 0) {
          size = Math.min(width - done, NOISE_LENGTH - start);
          System.arraycopy(noise, start, piece, done, size);
        }
        scale(piece, height);
        System.arraycopy(piece, 0, added, at, width);
      }
      add(added, beats);
      add(added, samples[view + 1]);
    }
  }

  /** The standard deviation of the first {@code count} values, in one pass. */
  private static double deviation(float[] x, int count) {
    double sum = 0;
    double squares = 0;
    for (int t = 0; t < count; t++) {
      sum += x[t];
      squares += x[t] * x[t];
    }
    return Math.sqrt(Math.max(0, squares / count - Math.pow(sum / count, 2)));
  }

  private static void add(float[] x, float[] sum) {
    for (int t = 0; t < sum.length; t++) {
      sum[t] += x[t];
    }
  }

  private static void scale(float[] x, float factor) {
    for (int t = 0; t < x.length; t++) {
      x[t] *= factor;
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
    float[] toLeft = new float[width];
    float[] toRight = new float[width];
    for (int t = 0; t < width; t++) {
      double place = Math.max(0, Math.min(width - 1, peak + (t - peak) * step + shift));
      left[t] = Math.max(0, Math.min(width - 2, (int) place));
      toRight[t] = (float) (gain * (place - left[t]));
      toLeft[t] = (float) gain - toRight[t];
    }
    float[][] stretched = new float[beats.samples().length][beats.length() - first * width];
    for (int view = 0; view < stretched.length; view += BeatWaveforms.VIEWS) {
      for (int at = 0; at < stretched[view].length; at += width) {
        interpolate(
            beats.samples(), view, first * width + at, left, toLeft, toRight, stretched, at);
      }
    }
    return stretched;
  }

  /** One beat in both its views. */
  private static void interpolate(
      float[][] rows,
      int view,
      int from,
      int[] left,
      float[] toLeft,
      float[] toRight,
      float[][] stretched,
      int at) {
    float[] x = rows[view];
    float[] u = rows[view + 1];
    float[] y = stretched[view];
    float[] v = stretched[view + 1];
    int next = Math.min(1, left.length - 1);
    for (int t = 0; t < left.length; t++) {
      int i = from + left[t];
      y[at + t] = toLeft[t] * x[i] + toRight[t] * x[i + next];
      v[at + t] = toLeft[t] * u[i] + toRight[t] * u[i + next];
    }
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

package org.biomil.networks.rocket;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.kernels.Matrix;

/**
 * From a stretch of signal to its {@link Frames}: each channel's level, the log energies of its
 * bands, and the shares of the random kernels. Bands and kernels also read each channel's envelope,
 * where rhythm and modulation show.
 *
 * @param hop the samples of one frame
 * @param levels the octaves that are analysed, from the highest down
 */
record FrameFeatures(
    int channels,
    double hop,
    int levels,
    boolean bands,
    boolean envelope,
    List<KernelGroup> groups) {
  private static final int MOST_LEVELS = 20;
  private static final List<List<GaborBand>> BANDS =
      IntStream.range(0, MOST_LEVELS).mapToObj(GaborBand::of).toList();

  /** Above this level the envelope is still the rectified signal. */
  private static final int FIRST_ENVELOPE_LEVEL = 3;

  /** The lowest octave has at least so many half cycles in a bag of the usual length. */
  private static final int HALF_CYCLES = 8;

  private static final int MOST_GROUPS = 4;
  private static final int BIAS_PLACES = 128;

  /** The least band energy, as a share of the channel's variance. */
  private static final double FLOOR = 1e-9;

  /** Draws the kernels for bags of {@code usual} samples, with biases from {@code examples}. */
  static FrameFeatures fit(
      List<float[][]> examples, int usual, RocketSettings settings, Random random) {
    int channels = examples.get(0).length;
    int levels = Math.max(1, 32 - Integer.numberOfLeadingZeros(usual / HALF_CYCLES));
    double hop = Math.max(1, (double) usual / settings.frames());
    FrameFeatures plain =
        new FrameFeatures(
            channels, hop, levels, settings.bandEnergies(), settings.envelope(), List.of());
    List<KernelGroup> groups = plain.draw(settings.kernels(), random);
    List<List<float[]>> outputs = new ArrayList<>();
    for (float[][] example : examples) {
      List<List<PyramidLevel>> pyramids = plain.pyramids(example);
      outputs.add(groups.stream().map(group -> group.outputs(pyramids, BIAS_PLACES)).toList());
    }
    List<KernelGroup> biased =
        IntStream.range(0, groups.size())
            .mapToObj(g -> groups.get(g).withBiases(outputs.stream().map(y -> y.get(g)).toList()))
            .toList();
    return new FrameFeatures(
        channels, hop, levels, settings.bandEnergies(), settings.envelope(), biased);
  }

  /** The channels take turns; with several, half of the groups read a second one too. */
  private List<KernelGroup> draw(int kernels, Random random) {
    List<KernelGroup> drawn = new ArrayList<>();
    for (int first = 0; kernels > 0 && first < sources(); first += channels) {
      for (int level = firstLevel(first); level < levels; level++) {
        for (int g = 0; g < Math.min(channels, MOST_GROUPS); g++) {
          int own = drawn.size() % channels;
          int[] read =
              channels > 1 && random.nextBoolean()
                  ? new int[] {
                    first + own, first + (own + 1 + random.nextInt(channels - 1)) % channels
                  }
                  : new int[] {first + own};
          drawn.add(KernelGroup.random(level, read, kernels, random));
        }
      }
    }
    return drawn;
  }

  /** The number of a frame's features that are levels and band energies; they come first. */
  int energies() {
    int octaves = IntStream.range(0, sources()).map(s -> Math.max(0, levels - firstLevel(s))).sum();
    return channels + (bands ? GaborBand.PER_OCTAVE * octaves : 0);
  }

  /** The number of features of a frame. */
  int width() {
    return energies() + groups.stream().mapToInt(group -> group.biases().length).sum();
  }

  /** The frames of {@code signal}, which is {@code [channel][sample]}. */
  Frames frames(float[][] signal) {
    int count = (int) Math.max(1, Math.round(signal[0].length / hop));
    int width = width();
    Matrix out = Matrix.of(new float[count * width], width);
    int column = 0;
    for (float[] channel : signal) {
      put(means(channel, count), out, column++);
    }
    List<List<PyramidLevel>> pyramids = pyramids(signal);
    for (int source = 0; bands && source < pyramids.size(); source++) {
      double floor = FLOOR * meanSquare(pyramids.get(source).get(0).padded()) + Float.MIN_NORMAL;
      for (int level = firstLevel(source); level < levels; level++) {
        for (GaborBand band : BANDS.get(level)) {
          double[] energies = band.energies(pyramids.get(source).get(level), count);
          Arrays.setAll(energies, frame -> Math.log(energies[frame] + floor));
          put(energies, out, column++);
        }
      }
    }
    for (KernelGroup group : groups) {
      group.shares(pyramids, count, out.from(0, column));
      column += group.biases().length;
    }
    return new Frames(out.data(), width, energies());
  }

  /** One for each channel, then one for each envelope. */
  private List<List<PyramidLevel>> pyramids(float[][] signal) {
    List<List<PyramidLevel>> pyramids = new ArrayList<>();
    for (float[] channel : signal) {
      float[] centred = channel.clone();
      float mean = (float) means(channel, 1)[0];
      for (int i = 0; i < centred.length; i++) {
        centred[i] -= mean;
      }
      pyramids.add(PyramidLevel.pyramid(centred, levels));
    }
    for (int c = 0; envelope && c < channels; c++) {
      pyramids.add(PyramidLevel.pyramid(pyramids.get(c).get(0).steepness(), levels));
    }
    return pyramids;
  }

  private int sources() {
    return envelope ? 2 * channels : channels;
  }

  private int firstLevel(int source) {
    return source < channels ? 0 : FIRST_ENVELOPE_LEVEL;
  }

  private static double[] means(float[] signal, int parts) {
    double[] means = new double[parts];
    for (int part = 0; part < parts; part++) {
      int from = (int) ((long) part * signal.length / parts);
      int to = (int) ((part + 1L) * signal.length / parts);
      double sum = 0;
      for (int i = from; i < to; i++) {
        sum += signal[i];
      }
      means[part] = sum / (to - from);
    }
    return means;
  }

  private static double meanSquare(float[] signal) {
    double sum = 0;
    for (float value : signal) {
      sum += (double) value * value;
    }
    return sum / signal.length;
  }

  private static void put(double[] values, Matrix out, int column) {
    for (int row = 0; row < values.length; row++) {
      out.data()[out.index(row, column)] = (float) values[row];
    }
  }

  void pack(Packer out) {
    out.number(hop).number(levels).number(bands ? 1 : 0).number(envelope ? 1 : 0);
    out.number(groups.size());
    groups.forEach(group -> group.pack(out));
  }

  static FrameFeatures unpack(Unpacker in, int channels) {
    double hop = in.number();
    Unpacker.require(hop >= 1, "frames of at least one sample");
    int levels = in.integer(1, MOST_LEVELS);
    boolean bands = in.integer(0, 1) == 1;
    boolean envelope = in.integer(0, 1) == 1;
    List<KernelGroup> groups = new ArrayList<>();
    for (int left = in.integer(0, 2 * MOST_LEVELS * MOST_GROUPS); left > 0; left--) {
      groups.add(KernelGroup.unpack(in, levels, envelope ? 2 * channels : channels));
    }
    return new FrameFeatures(channels, hop, levels, bands, envelope, groups);
  }
}

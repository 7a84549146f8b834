package org.biomil.networks.lpanet;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.dsp.MeanAndDeviation;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.networks.conv.ConvTrunk;
import org.biomil.networks.internal.encoder.ConvEncoder;
import org.biomil.networks.internal.encoder.Encoder;
import org.biomil.networks.lpanet.CropSettings.Kind;
import org.biomil.networks.lpanet.FrontEndSettings.BeatInput;

/** Works out a {@link LpanetSpec} from the settings and the training signals. */
final class SpecPlanner {
  /** Several channels share these, which bounds the size of the band energies. */
  private static final int FRAMES_PER_INSTANCE = 16;

  private static final int LEAST_FRAMES = 4;

  /** Of all channels together; the lowest bands give way. */
  private static final int MOST_ROWS = 1024;

  private static final int FITTED_BAGS = 64;
  private static final int FITTED_SAMPLES = 1 << 18;

  /** The lowest band has this many cycles in a usual bag. */
  private static final double LEAST_CYCLES = 5;

  private SpecPlanner() {}

  static LpanetSpec of(LpanetSettings settings, Encoder encoder, SignalStatistics survey) {
    SignalSettings signal = settings.signal();
    FrontEndSettings front = settings.frontEnd();
    boolean bands = front.bands() > 0;
    double rate = survey.rate(signal);
    int decimation = Math.max(1, front.decimation());
    Preprocessing steps =
        Preprocessing.at(rate)
            .withBand(signal.lowCut(), signal.highCut())
            .withNormalization(signal.normalization());
    int channels = survey.channels().size();
    if (settings.crop().lead() > channels) {
      throw new BadInputException(
          "setting lead: expected a channel from 1 to "
              + channels
              + ", found "
              + settings.crop().lead());
    }
    if (signal.testOffsets() > 1 && signal.offset() == 0) {
      throw new BadInputException("test-offsets needs an offset above 0 to spread them over");
    }
    int padded = (int) Math.round(signal.padSeconds() * rate);
    int window = Math.max(padded, survey.longest(rate));
    int replication = (int) Math.min(window, Math.round(signal.replication() * rate));

    Kind kind = settings.crop().crops();
    if (bands && kind != Kind.FEATURES && kind != Kind.AUTO) {
      throw new BadInputException("bands need crops=features");
    } else if (!bands && decimation > 1) {
      throw new BadInputException("decimation needs bands; without them, set a lower rate");
    }
    LpanetSpec plain =
        new LpanetSpec(
            steps,
            signal.standardize()
                ? Arrays.stream(survey.levels(steps)).map(SpecPlanner::pooled).toList()
                : Collections.nCopies(channels, new MeanAndDeviation(0, 1)),
            window,
            replication,
            padded,
            (int) Math.min(window, Math.round(signal.offset() * rate)),
            signal.testOffsets(),
            geometry(settings, encoder, channels, window + replication, rate),
            settings.head(),
            settings.augmentation(),
            settings.crop().timingDropout(),
            new FrontEnd.Plain());
    if (kind == Kind.BEATS && front.beatInput() != BeatInput.MEASURES) {
      return plain.with(
          new BeatFrontEnd(
              settings.augmentation().polarity() && channels == 1,
              front.beatInput() == BeatInput.WAVEFORM));
    }
    return bands ? plain.with(bands(plain, front, survey)) : plain;
  }

  /** The steps of {@code first}, with the window, augmentation and classes of the new training. */
  static LpanetSpec forFineTuning(
      LpanetSpec first, LpanetSettings settings, SignalStatistics survey) {
    int window = Math.max(first.padded(), survey.longest(first.rate()));
    if (first.cutter().kind() == Kind.WHOLE) {
      if (window > first.cutter().width()) {
        Warnings.warn(
            String.format(
                Locale.ROOT,
                "the first model reads at most %.1f s at once, so training sees only the start of longer bags; cut them with 'biomil windows'",
                first.cutter().width() / first.rate()));
      }
      window = Math.min(window, first.window());
    }
    return new LpanetSpec(
        first.steps(),
        first.levels(),
        window,
        Math.min(window, first.replication()),
        first.padded(),
        Math.min(window, first.offset()),
        first.testOffsets(),
        first.cutter(),
        settings.head(),
        settings.augmentation(),
        settings.crop().timingDropout(),
        first.frontEnd());
  }

  /** The convolutions of the settings space the instances of a grid, also for a user's encoder. */
  private static CropGeometry geometry(
      LpanetSettings settings, Encoder encoder, int channels, int length, double rate) {
    int decimation = Math.max(1, settings.frontEnd().decimation());
    long step =
        (long) ConvTrunk.builder(channels, settings.trunk().units()).build().totalStride()
            * decimation;
    LpanetSpec.checkSize("a total stride", step);
    boolean spaced =
        List.of(Kind.AUTO, Kind.FEATURES, Kind.WHOLE).contains(settings.crop().crops());
    CropGeometry geometry =
        CropGeometry.of(
            settings.crop(),
            spaced || encoder instanceof ConvEncoder ? (int) step : 1,
            length,
            rate);
    if (geometry.kind() != Kind.FEATURES) {
      return geometry;
    }
    Encoder.Built built =
        encoder.build(geometry.layout(channels, decimation), settings.trunk().readout().readout);
    return geometry.withField((long) built.field() * decimation);
  }

  /** Bands within the pass band, which nearly every training recording is fast enough to hold. */
  private static BandFrontEnd bands(
      LpanetSpec design, FrontEndSettings settings, SignalStatistics survey) {
    Preprocessing steps = design.steps();
    double low = Math.max(steps.low(), LEAST_CYCLES / survey.usualSeconds());
    double high =
        Math.min(
            steps.high() > 0 ? steps.high() : steps.rate(), OctaveBands.TOP * survey.slowRate());
    int stride = design.cutter().stride();
    int frames = Math.max(LEAST_FRAMES, FRAMES_PER_INSTANCE / design.levels().size());
    int hop =
        Math.min(Integer.lowestOneBit(stride), Integer.highestOneBit(Math.max(1, stride / frames)));
    double seconds = FITTED_SAMPLES / steps.rate() / design.levels().size();
    return BandFrontEnd.fit(
        Math.max(1, settings.decimation()),
        OctaveBands.between(low / steps.rate(), high / steps.rate(), settings.bands(), hop)
            .atMost(MOST_ROWS / design.levels().size()),
        settings.bandJitter(),
        survey.sample(FITTED_BAGS).stream()
            .map(bag -> design.prepare(bag.withContent(SignalStatistics.middle(bag, seconds))))
            .toList());
  }

  /** The median of the bags' means, and their median deviation from it. */
  private static MeanAndDeviation pooled(MeanAndDeviation[] bags) {
    double mean =
        SignalMath.median(Arrays.stream(bags).mapToDouble(MeanAndDeviation::mean).toArray());
    double deviation =
        SignalMath.median(
            Arrays.stream(bags)
                .mapToDouble(bag -> Math.hypot(bag.deviation(), bag.mean() - mean))
                .filter(d -> d > 0)
                .toArray());
    return new MeanAndDeviation(mean, deviation > 0 ? deviation : 1);
  }
}

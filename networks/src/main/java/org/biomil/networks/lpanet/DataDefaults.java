package org.biomil.networks.lpanet;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.biomil.data.Bag;
import org.biomil.data.internal.dsp.MeanAndDeviation;
import org.biomil.data.internal.dsp.SignalMath;
import org.biomil.data.internal.ecg.EcgLeads;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.head.HeadSettings;
import org.biomil.networks.lpanet.CropSettings.Kind;

/** The defaults that follow from the training signals: their kind, length, number and levels. */
record DataDefaults(LpanetSettings settings, SignalStatistics survey) {
  private static final Preprocessing ECG_STEPS = Preprocessing.at(125).withBand(0.5, 40);
  private static final Map<String, String> ECG =
      LpanetPresets.of(
          "crops=beats rate=125 low-cut=0.5 high-cut=40 normalization=none standardize=false",
          "conv-maps=16,16 conv-widths=8,4 conv-strides=4,2,1 conv-pools=1 batch-norm=false",
          "stretch=0.1 gain=0.2 noise=0.3 contamination=1 polarity=true timing-dropout=0",
          "hidden=64 beat-input=waveform filter-bank=false bands=0");

  private static final int WAVEFORM_SAMPLES = 4096;
  private static final int FINELY_BANDED_CHANNELS = 16;
  private static final int BANDED_CHANNELS = 256;
  private static final double LONGEST_OFFSET = 3600;

  /** The most 10 s strips, or waveforms of the usual size, that a member sees in all epochs. */
  private static final double STRIP_BUDGET = 300_000;

  private static final double WAVEFORM_BUDGET = 100_000;
  private static final int ECG_SAMPLES = 24;
  private static final double STRIP_SECONDS = 10;
  private static final int UNITS = 4;
  private static final int INSTANCES = 40;
  private static final int CROP_POSITIONS = 4;
  private static final int BATCH_SAMPLES = 1 << 19;
  private static final double TELLING = 0.25;
  private static final double WIDE_GAIN = 0.7;

  Map<String, String> choose() {
    Kind kind = settings.crop().crops();
    OptionalInt lead = kind == Kind.AUTO || kind == Kind.BEATS ? ecgLead() : OptionalInt.empty();
    boolean beats = kind == Kind.BEATS || lead.isPresent();
    double rate =
        beats && settings.signal().rate() == 0 ? ECG_STEPS.rate() : survey.rate(settings.signal());
    int length = (int) Math.max(1, Math.min(survey.longest(rate), survey.usualSeconds() * rate));
    Map<String, String> chosen =
        new HashMap<>(
            beats ? ECG : general(kind == Kind.AUTO ? Kind.FEATURES : kind, length, rate));
    lead.ifPresent(index -> chosen.put("lead", Integer.toString(index + 1)));
    if (beats) {
      chosen.put("crop-width", Long.toString(Math.round(BeatFrontEnd.SECONDS * rate)));
    }
    if (settings.head().plain() && kind != Kind.WHOLE) {
      chosen.put("aggregation", HeadSettings.EVENT_STATE);
    }
    int decimation = Integer.parseInt(chosen.getOrDefault("decimation", "1"));
    int bags = survey.bags().size();
    int fitting =
        BATCH_SAMPLES / Math.max(1, survey.longest(rate) / decimation) / survey.channels().size();
    chosen.put(
        "batch-size",
        Integer.toString(Math.max(2, Math.min(fitting, Math.min(32, Math.max(8, bags / 32))))));
    // More bags need fewer passes, but more steps in all; long ones stop at a budget.
    double size =
        beats
            ? survey.usualSeconds() / STRIP_SECONDS
            : (double) length / decimation / WAVEFORM_SAMPLES;
    double epochs =
        Math.min(
            (beats ? 130 : 110) / Math.pow(bags, 0.2),
            (beats ? STRIP_BUDGET : WAVEFORM_BUDGET) / (bags * size));
    chosen.put("epochs", Long.toString(Math.max(6, Math.min(60, Math.round(epochs)))));
    return chosen;
  }

  private OptionalInt ecgLead() {
    if (survey.usualSeconds() < EcgLeads.LEAST_SECONDS
        || survey.channels().stream().noneMatch(EcgLeads::mayBeEcg)) {
      return OptionalInt.empty();
    }
    List<float[][]> pieces =
        survey.sample(ECG_SAMPLES).stream()
            .map(bag -> ECG_STEPS.apply(SignalStatistics.middle(bag, STRIP_SECONDS)))
            .toList();
    return IntStream.range(0, survey.channels().size())
        .filter(
            c ->
                EcgLeads.isEcg(
                    survey.channels().get(c),
                    pieces.stream().map(piece -> piece[c]).toList(),
                    ECG_STEPS.rate()))
        .findFirst();
  }

  /** A trunk that shrinks a signal to some tens of instances, or a crop to a few positions. */
  private Map<String, String> general(Kind kind, int length, double rate) {
    int asked = settings.crop().cropWidth();
    double shrink =
        kind == Kind.FEATURES || kind == Kind.WHOLE
            ? (double) length / INSTANCES
            : (double) (asked > 0 ? asked : CropGeometry.usualWidth(length)) / CROP_POSITIONS;
    int channels = survey.channels().size();
    boolean bands =
        kind == Kind.FEATURES && settings.frontEnd().bands() > 0 && channels <= BANDED_CHANNELS;
    int decimating = bands ? decimating(length) : 0;
    int halvings = Math.max(0, halvings(shrink) - decimating);
    int strided = Math.min(3, Math.max(0, halvings - 3) / 2);
    int pooled = halvings - strided;
    String pools =
        IntStream.range(0, UNITS)
            .mapToObj(u -> Integer.toString(1 << ((pooled + UNITS - 1 - u) / UNITS)))
            .collect(Collectors.joining(","));
    return LpanetPresets.of(
        "crops=" + kind.name().toLowerCase(Locale.ROOT),
        "conv-widths=" + Math.max(15, (4 << strided) + 1) + ",7,5",
        "conv-strides=" + (1 << strided) + ",1",
        "conv-pools=" + pools,
        "offset=" + (float) Math.min(LONGEST_OFFSET, length / rate / (2 * INSTANCES)),
        "noise=0.3",
        "bands=" + (!bands ? 0 : channels > FINELY_BANDED_CHANNELS ? 1 : 2),
        "decimation=" + (1 << decimating),
        "readout=" + (kind == Kind.CYCLES ? "pyramid" : "max"),
        "normalization=" + normalization(rate));
  }

  /** How often a long waveform's rate is halved. Sizes that the user gives in samples forbid it. */
  private int decimating(int length) {
    TrunkSettings usual = Settings.bind(TrunkSettings.class, Map.of());
    TrunkSettings asked = settings.trunk();
    boolean sized =
        settings.crop().cropWidth() > 0
            || !asked.convWidths().equals(usual.convWidths())
            || !asked.convStrides().equals(usual.convStrides())
            || !asked.convPools().equals(usual.convPools());
    int named = settings.frontEnd().decimation();
    return halvings(named > 0 ? named : sized ? 1 : (double) length / WAVEFORM_SAMPLES);
  }

  private static int halvings(double factor) {
    return (int) Math.max(0, Math.round(Math.log(factor) / Math.log(2)));
  }

  /**
   * Each bag's mean is removed unless it tells the classes apart; its gain, if that only varies.
   */
  private String normalization(double rate) {
    MeanAndDeviation[][] channels = survey.levels(Preprocessing.at(rate));
    ToDoubleFunction<MeanAndDeviation> logGain =
        level -> Math.log(Math.max(level.deviation(), Float.MIN_NORMAL));
    if (Arrays.stream(channels)
        .anyMatch(levels -> tells(levels, MeanAndDeviation::mean) && isOffset(levels))) {
      return "none";
    }
    boolean varies =
        Arrays.stream(channels).anyMatch(levels -> quartileRange(levels, logGain) > WIDE_GAIN);
    return varies && Arrays.stream(channels).noneMatch(levels -> tells(levels, logGain))
        ? "z-score"
        : "center";
  }

  /** Whether the bags' means differ by a noticeable share of their deviations. */
  private static boolean isOffset(MeanAndDeviation[] levels) {
    return quartileRange(levels, MeanAndDeviation::mean)
        > 0.1
            * SignalMath.median(
                Arrays.stream(levels).mapToDouble(MeanAndDeviation::deviation).toArray());
  }

  private static double quartileRange(
      MeanAndDeviation[] levels, ToDoubleFunction<MeanAndDeviation> figure) {
    double[] values = Arrays.stream(levels).mapToDouble(figure).toArray();
    return SignalMath.quantile(values, 0, values.length, 0.75)
        - SignalMath.quantile(values, 0, values.length, 0.25);
  }

  /** Whether the labels explain a good share of the variance of {@code figure}. */
  private boolean tells(MeanAndDeviation[] levels, ToDoubleFunction<MeanAndDeviation> figure) {
    List<Bag> sample = survey.sample();
    double[] values = Arrays.stream(levels).mapToDouble(figure).toArray();
    double within =
        IntStream.range(0, values.length)
            .boxed()
            .collect(Collectors.groupingBy(b -> sample.get(b).label().orElse("")))
            .values()
            .stream()
            .mapToDouble(
                group ->
                    group.size()
                        * StatUtils.populationVariance(
                            group.stream().mapToDouble(b -> values[b]).toArray()))
            .sum();
    return within < (1 - TELLING) * values.length * StatUtils.populationVariance(values);
  }
}

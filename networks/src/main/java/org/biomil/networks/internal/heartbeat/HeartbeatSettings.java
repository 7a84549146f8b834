package org.biomil.networks.internal.heartbeat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.settings.SettingText;
import org.biomil.networks.internal.Setting;

/** How a signal becomes instances and bags, and confidences become beats. */
public record HeartbeatSettings(
    @Setting(
            name = "low-cut",
            value = HeartbeatSettings.AUTO,
            doc = "lower edge of the pass band in Hz; auto chooses it in training")
        String low,
    @Setting(
            name = "high-cut",
            value = HeartbeatSettings.AUTO,
            doc = "upper edge of the pass band in Hz; auto chooses it in training")
        String high,
    @Setting(
            name = "crop-width",
            value = HeartbeatSettings.AUTO,
            doc = "samples of an instance at 100 Hz, odd; auto suits it to the band")
        String width,
    @Setting(value = "true", doc = "also read a band's envelope, if it serves in training")
        boolean envelope,
    @Setting(value = "1", min = 1, max = 16, doc = "instances per channel in a positive bag")
        int bagSize,
    @Setting(value = "true", doc = "flatten the spectrum before instances are cut") boolean flatten,
    @Setting(
            value = "true",
            doc =
                "learn each channel's delay from the reference, and take troughs as candidates too")
        boolean align,
    @Setting(value = "sequence", doc = "how beats are chosen from the confidences") Choice choice,
    @Setting(value = "true", doc = "mark movement, and beats that resemble noise, as unusable")
        boolean mask) {
  static final String AUTO = "auto";

  /** The bands to choose from, in Hz. The first is the paper's. */
  private static final double[][] BANDS = {{0.4, 10}, {2, 20}, {5, 40}, {12, 45}, {25, 90}};

  /** Samples at 100 Hz that hold a whole beat, and that hold one burst of a fast vibration. */
  private static final int BEAT_WIDTH = 91;

  private static final int BURST_WIDTH = 41;

  /** How beats are chosen. */
  enum Choice {
    /** The likeliest sequence of beats. */
    SEQUENCE,
    /** Wherever two channels pass a threshold together. */
    VOTING
  }

  public HeartbeatSettings {
    double samples = number("crop-width", width, 11, 201, BEAT_WIDTH);
    if (samples % 2 != 1) {
      throw new BadInputException(
          "setting crop-width: expected an odd number from 11 to 201, found " + width);
    }
    if (bands(low, high).isEmpty()) {
      throw new BadInputException(
          "settings low-cut and high-cut: expected a band at least 1 Hz wide, found "
              + low
              + " to "
              + high
              + " Hz");
    }
  }

  /** The views that these settings leave to choose from, with the waveforms first. */
  List<BandView> views() {
    List<BandView> waves = new ArrayList<>();
    List<BandView> envelopes = new ArrayList<>();
    for (List<Double> band : bands(low, high)) {
      double top = band.get(1);
      waves.add(
          new BandView(
              band.get(0), top, false, samples(top > BandView.SLOW ? BURST_WIDTH : BEAT_WIDTH)));
      if (envelope && top > BandView.SLOW) {
        envelopes.add(new BandView(band.get(0), top, true, samples(BEAT_WIDTH)));
      }
    }
    waves.addAll(envelopes);
    return waves;
  }

  private int samples(int usual) {
    return (int) number("crop-width", width, 11, 201, usual);
  }

  /** The usual bands, each with any edge that the user named in place of its own. */
  private static List<List<Double>> bands(String low, String high) {
    return Arrays.stream(BANDS)
        .map(
            b ->
                List.of(
                    number("low-cut", low, BandView.LOWEST, 40, b[0]),
                    number("high-cut", high, 2, BandView.HIGHEST, b[1])))
        .filter(band -> band.get(1) >= band.get(0) + 1)
        .distinct()
        .toList();
  }

  private static double number(String name, String text, double min, double max, double auto) {
    return SettingText.of(name, text).numberOrAuto(min, max, auto);
  }
}

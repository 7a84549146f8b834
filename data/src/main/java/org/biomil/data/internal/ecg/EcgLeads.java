package org.biomil.data.internal.ecg;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.biomil.data.Channel;
import org.biomil.data.internal.dsp.SignalMath;

/** Decides whether a channel is an ECG lead. */
public final class EcgLeads {
  /** The shortest signal that shows a rhythm. */
  public static final double LEAST_SECONDS = 3;

  private static final Pattern NAME =
      Pattern.compile(".*(ecg|ekg).*|(lead.?)?((ml)?i{1,3}|av[rlf]|(m?v|mcl)[1-6]?)");
  private static final Pattern OTHER_NAME =
      Pattern.compile(".*(emg|eeg|eog|bcg|scg|pcg|ppg|pleth|abp|resp|acc|gyr).*");
  private static final double SLOWEST = 0.4;
  private static final double FASTEST = 3.7;
  private static final int LEAST_BEATS = 3;

  private EcgLeads() {}

  /**
   * Whether {@code channel} is an ECG: most pieces beat at a heart's pace with sharp complexes of
   * one shape that stand clear of the rest. Less is asked if it has the name of an ECG lead.
   *
   * @param pieces a few seconds each, band-passed and at {@code rate}
   */
  public static boolean isEcg(Channel channel, List<float[]> pieces, double rate) {
    boolean named = isNamed(channel, NAME);
    long beating = pieces.stream().filter(piece -> beats(piece, rate, named)).count();
    return mayBeEcg(channel) && beating > (named ? 0.3 : 0.5) * pieces.size();
  }

  /** Whether the rate and the name of {@code channel} allow that it is an ECG. */
  public static boolean mayBeEcg(Channel channel) {
    return channel.rate() >= BeatContext.LEAST_RATE
        && (isNamed(channel, NAME) || !isNamed(channel, OTHER_NAME));
  }

  private static boolean isNamed(Channel channel, Pattern pattern) {
    return pattern.matcher(channel.name().toLowerCase(Locale.ROOT)).matches();
  }

  private static boolean beats(float[] piece, double rate, boolean named) {
    int[] beats = BeatFinder.find(piece, rate);
    double pace = beats.length * rate / piece.length;
    if (beats.length < LEAST_BEATS || pace < SLOWEST || pace > FASTEST) {
      return false;
    }
    BeatStrip strip = new BeatStrip(piece, rate, beats, 0, beats.length);
    double alike = SignalMath.median(strip.each(i -> strip.complexes.similarity(i, strip.typical)));
    double steady =
        SignalMath.median(strip.each(i -> Math.abs(Math.log(strip.before[i] / strip.usual))));
    double sharpness = strip.complexes.sharpness(strip.typical);
    double share =
        strip.sum(i -> Math.pow(strip.complexes.steepness(i), 2))
            / Math.pow(QrsComplexes.steepness(piece), 2);
    double duty = pace * (QrsComplexes.BEFORE + QrsComplexes.AFTER);
    boolean clear = share > (1 + duty) / 2;
    return named ? alike > 0.7 : alike > 0.85 && steady < 0.25 && sharpness > 0.28 && clear;
  }
}

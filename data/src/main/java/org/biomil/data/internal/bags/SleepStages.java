package org.biomil.data.internal.bags;

import java.util.regex.Pattern;

/** The texts with which EDF+ scores sleep, such as "Sleep stage 2" and "Sleep stage ?". */
final class SleepStages {
  private static final Pattern PREFIX = Pattern.compile("(?i)^sleep[ _-]stage[ _-]+(?=.)");
  private static final Pattern UNSCORED =
      Pattern.compile("(?i)\\?|unscored|not scored|unknown|movement time");

  private SleepStages() {}

  static boolean isStage(String label) {
    return PREFIX.matcher(label).find();
  }

  /** The stage without the words before it; any other label as it is. */
  static String shortName(String label) {
    return PREFIX.matcher(label).replaceFirst("");
  }

  /** Whether {@code label} says that an epoch has no stage. */
  static boolean isUnscored(String label) {
    return UNSCORED.matcher(shortName(label)).matches();
  }
}

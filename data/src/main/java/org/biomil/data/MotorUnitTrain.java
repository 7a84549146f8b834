package org.biomil.data;

import java.util.Map;

/** One motor unit in one recording. Its arrays are not copied. Only biomil implements this. */
public interface MotorUnitTrain {
  /** Its firings in rising order, in seconds from the start of the file. */
  double[] times();

  /** Its typical potential in microvolts, one value every 0.1 ms; a firing is at the middle. */
  float[] template();

  /** Its measures, by the names of their columns in the table of units and in that order. */
  Map<String, Double> features();
}

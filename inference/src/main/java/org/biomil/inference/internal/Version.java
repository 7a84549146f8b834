package org.biomil.inference.internal;

import java.util.Map;

/** The versions that a model records. */
public final class Version {
  /** This release; a test holds it to the build's version. */
  public static final String BIOMIL = "1.0.0";

  private static final String DEEPLEARNING4J = "1.0.0-M2.1";

  private Version() {}

  /** The versions of biomil, Deeplearning4j and Java, by name. */
  public static Map<String, String> all() {
    return Map.of(
        "biomil", BIOMIL, "deeplearning4j", DEEPLEARNING4J, "java", Runtime.version().toString());
  }
}

package org.biomil.cli;

/**
 * Loads the Vector API for the fast kernels. {@code --add-modules} would do that too, but prints a
 * warning at every start and turns off part of class-data sharing.
 */
final class VectorModule {
  private VectorModule() {}

  /** Whether it could be loaded, which takes the launcher's {@code --add-exports}. */
  static boolean load() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
      return true;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}

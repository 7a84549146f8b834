package org.biomil.networks.fumi;

import java.util.Arrays;

/**
 * Unit vectors whose sparse combinations describe instances.
 *
 * @param atoms the target atoms D+, then the background atoms D-
 * @param targets how many are target atoms
 */
record Dictionary(double[][] atoms, int targets) {
  static Dictionary of(double[][] target, double[][] background) {
    double[][] atoms = Arrays.copyOf(target, target.length + background.length);
    System.arraycopy(background, 0, atoms, target.length, background.length);
    return new Dictionary(atoms, target.length);
  }

  double[][] target() {
    return Arrays.copyOf(atoms, targets);
  }

  double[][] background() {
    return Arrays.copyOfRange(atoms, targets, atoms.length);
  }
}

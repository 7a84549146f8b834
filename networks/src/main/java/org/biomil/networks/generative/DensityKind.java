package org.biomil.networks.generative;

import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.statistics.Copula;
import org.biomil.networks.internal.statistics.Density;
import org.biomil.networks.internal.statistics.Gaussian;
import org.biomil.networks.internal.statistics.KernelDensity;

/** The models of P(F | I). Model files hold the position of a constant, so add at the end. */
enum DensityKind {
  GAUSSIAN,
  COPULA,
  KDE;

  Density unpack(Unpacker in, int width) {
    return switch (this) {
      case GAUSSIAN -> Gaussian.unpack(in, width);
      case COPULA -> Copula.unpack(in, width);
      case KDE -> KernelDensity.unpack(in, width);
    };
  }
}

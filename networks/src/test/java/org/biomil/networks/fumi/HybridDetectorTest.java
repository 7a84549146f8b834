package org.biomil.networks.fumi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.biomil.data.BadInputException;
import org.biomil.networks.internal.baseline.Baselines;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.statistics.Moments;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.junit.jupiter.api.Test;

class HybridDetectorTest {
  private static final double RIDGE = 0.1;

  private final Random random = new Random(1);
  private final Dictionary dictionary = new Dictionary(Planted.unitRows(5, random), 2);
  private final double[][] background = Planted.unitRows(60, random);
  private final double[][] x = Planted.unitRows(9, random);
  private final HybridDetector detector =
      new HybridDetector(dictionary, HybridDetector.directions(background, RIDGE), 0, 200);

  @Test
  void isEquationEightWithTheRegularisedCovariance() {
    RealMatrix sigma = new Covariance(background).getCovarianceMatrix();
    RealMatrix ridge =
        MatrixUtils.createRealIdentityMatrix(Planted.WIDTH)
            .scalarMultiply(RIDGE * sigma.getTrace() / Planted.WIDTH);
    RealMatrix precision = MatrixUtils.inverse(sigma.add(ridge));
    double[] ratios = detector.confidences(x);
    for (int i = 0; i < x.length; i++) {
      double expected =
          error(x[i], dictionary.background(), precision)
              / error(x[i], dictionary.atoms(), precision);
      assertThat(ratios[i]).isCloseTo(expected, withinPercentage(1e-5));
    }
    assertThat(detector.confidences(new double[1][Planted.WIDTH])).containsExactly(1);
  }

  @Test
  void theLayerGivesTheSameRatiosAtAnyAmplitude() {
    double[] parameters = packed();
    ComputationGraph graph =
        Baselines.graph(
            Baselines.builder(new HeartbeatLayer().sized(Planted.WIDTH, 1, parameters.length)),
            parameters);
    double[][] louder = new double[x.length][Planted.WIDTH];
    for (int i = 0; i < x.length; i++) {
      Moments.addScaled(louder[i], 1000, x[i]);
    }
    double[][] ratios = Baselines.run(graph, List.<double[][]>of(louder)).get(0)[0];
    assertThat(Moments.column(ratios, 0)).containsExactly(detector.confidences(x), within(1e-9));
  }

  @Test
  void refusesDamagedParameters() {
    double[] endless = packed();
    endless[endless.length - 1] = 1e9;
    double[] huge = packed();
    huge[1] = 1e200;
    for (double[] parameters : List.of(endless, huge)) {
      assertThatThrownBy(() -> HybridDetector.unpack(new Unpacker(parameters), Planted.WIDTH))
          .isInstanceOf(BadInputException.class);
    }
  }

  private double[] packed() {
    Packer packer = new Packer();
    detector.pack(packer);
    return packer.toArray();
  }

  private static double error(double[] x, double[][] atoms, RealMatrix precision) {
    RealMatrix d = MatrixUtils.createRealMatrix(atoms).transpose();
    RealVector v = MatrixUtils.createRealVector(x);
    RealVector residual = v.subtract(d.operate(new QRDecomposition(d).getSolver().solve(v)));
    return residual.dotProduct(precision.operate(residual));
  }
}

package org.biomil.networks.fumi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.networks.internal.baseline.BaselineLayer;
import org.biomil.networks.internal.baseline.Packer;
import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.kernels.DoubleRows;
import org.biomil.networks.internal.statistics.FeatureTransform;

/**
 * One dictionary and detector per finding, as a frozen layer. It maps feature vectors {@code
 * [batch, features, instances]} to log odds {@code [batch, findings, instances]}.
 */
final class ConceptLayer extends BaselineLayer {

  /** A detector, and the line from its log ratio to log odds. */
  record Concept(HybridDetector detector, double slope, double intercept) {}

  /** The layer's model. */
  record Concepts(FeatureTransform transform, List<Concept> concepts) implements Scorer {
    /**
     * The instances of {@code bag} as the detectors take them. A constant last feature keeps an
     * instance apart from its mirror image, which the same atoms would otherwise fit.
     */
    static double[][] instances(FeatureTransform transform, double[][] bag) {
      return Arrays.stream(transform.apply(bag)).map(Concepts::anchored).toArray(double[][]::new);
    }

    private static double[] anchored(double[] x) {
      double[] longer = Arrays.copyOf(x, x.length + 1);
      longer[x.length] = Math.sqrt(x.length);
      return DoubleRows.normalise(longer);
    }

    @Override
    public double[][] score(double[][] bag) {
      double[][] x = instances(transform, bag);
      return DoubleRows.transpose(
          concepts.stream()
              .map(
                  c ->
                      Arrays.stream(c.detector().confidences(x))
                          .map(ratio -> c.slope() * Math.log(ratio) + c.intercept())
                          .toArray())
              .toArray(double[][]::new));
    }

    double[] pack() {
      Packer out = new Packer();
      transform.pack(out);
      for (Concept concept : concepts) {
        concept.detector().pack(out);
        out.number(concept.slope()).number(concept.intercept());
      }
      return out.toArray();
    }
  }

  @Override
  protected Scorer decode(Unpacker in) {
    FeatureTransform transform = FeatureTransform.unpack(in);
    Unpacker.require(transform.inputs() == inputs(), inputs() + " features");
    List<Concept> concepts = new ArrayList<>();
    while (concepts.size() < outputs()) {
      concepts.add(
          new Concept(
              HybridDetector.unpack(in, transform.outputs() + 1), in.number(), in.number()));
    }
    return new Concepts(transform, concepts);
  }
}

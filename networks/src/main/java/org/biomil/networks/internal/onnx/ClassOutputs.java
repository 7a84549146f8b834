package org.biomil.networks.internal.onnx;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.biomil.aggregation.internal.layer.BagFormula;
import org.biomil.networks.internal.Target;
import org.jspecify.annotations.Nullable;

/**
 * Class probabilities from aggregation layers, as {@link org.biomil.networks.internal.head.Head}
 * reads them.
 */
public final class ClassOutputs {
  private ClassOutputs() {}

  /** The outputs of one graph that ends in an aggregation layer. */
  public static Exportable.Outputs of(LayerExport.Result result, Target.Classes target) {
    var reports = result.reports();
    Wire instances = Objects.requireNonNull(reports.get(BagFormula.INSTANCES));
    return new Exportable.Outputs(
        classes(result.output(), reports.get(BagFormula.COMPLEMENTS), target).reshape(0, -1),
        classes(instances, reports.get(BagFormula.INSTANCE_COMPLEMENTS), target).transpose(0, 2, 1),
        Optional.ofNullable(reports.get(BagFormula.WEIGHTS)).map(w -> w.doubles().reshape(0, -1)),
        Optional.empty());
  }

  /** The mean over the members of an ensemble. */
  public static Exportable.Outputs mean(List<Exportable.Outputs> members) {
    return new Exportable.Outputs(
        mean(members, Exportable.Outputs::bag),
        mean(members, Exportable.Outputs::instances),
        members
            .get(0)
            .weights()
            .map(unused -> mean(members, member -> member.weights().orElseThrow())),
        members.get(0).spans());
  }

  private static Wire mean(
      List<Exportable.Outputs> members, Function<Exportable.Outputs, Wire> part) {
    return members.stream().map(part).reduce(Wire::plus).orElseThrow().over(members.size());
  }

  private static Wire classes(Wire outputs, @Nullable Wire complements, Target.Classes target) {
    Wire p = outputs.doubles();
    if (complements == null) {
      return p;
    }
    Wire q = complements.doubles();
    return target.multiLabel() ? precise(p, q) : precise(q, p).concat(1, precise(p, q));
  }

  private static Wire precise(Wire p, Wire q) {
    return q.like(1).minus(q).where(p.above(0.5), p);
  }
}

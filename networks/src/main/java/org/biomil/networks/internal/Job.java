package org.biomil.networks.internal;

import java.util.Arrays;
import java.util.List;
import org.biomil.data.Bag;
import org.biomil.data.internal.splits.Split;
import org.biomil.networks.internal.encoder.OwnParts;

/**
 * Everything that a family may learn from. Test data never appears here, and bags carry reference
 * times only when the target is {@link Target.Beats}.
 *
 * @param bags training and validation bags, all with the same channels and units, or the same
 *     features, in the same order
 * @param splits one per ensemble member, indexing {@code bags}; a split's held-out side is empty
 *     when there is no validation
 * @param optimizer runs gradient descent, here or on a cluster
 * @param parts the encoder and loss that the user has brought, if any
 * @param <S> the family's settings
 */
public record Job<S>(
    S settings,
    Target target,
    List<Bag> bags,
    List<Split> splits,
    long seed,
    Optimizer optimizer,
    Progress progress,
    OwnParts parts) {

  /** The training bags of a family that builds no ensembles. */
  public List<Bag> training() {
    return Arrays.stream(splits.get(0).training()).mapToObj(bags::get).toList();
  }

  /** The validation bags of a family that builds no ensembles; may be empty. */
  public List<Bag> validation() {
    return Arrays.stream(splits.get(0).heldOut()).mapToObj(bags::get).toList();
  }
}

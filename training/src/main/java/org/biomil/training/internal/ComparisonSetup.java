package org.biomil.training.internal;

import java.util.List;
import org.biomil.data.Dataset;
import org.biomil.networks.internal.Target;

/**
 * What was cross-validated, and how.
 *
 * @param recipes one for each model
 * @param targets likewise
 */
public record ComparisonSetup(
    Dataset data,
    int folds,
    long seed,
    boolean tuned,
    List<Recipe> recipes,
    List<Target> targets) {}

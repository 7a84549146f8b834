package org.biomil.training.internal;

import java.util.List;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.internal.splits.Split;
import org.biomil.inference.internal.Description;

/**
 * One fit, as an optimizer sees it.
 *
 * @param description the model so far: without calibration or history
 * @param data the job's bags as they are in their files
 * @param bags the job's bags
 * @param splits the job's splits, one per ensemble member
 */
public record Run(
    Description description,
    Dataset data,
    List<Bag> bags,
    List<Split> splits,
    Listeners listeners) {}

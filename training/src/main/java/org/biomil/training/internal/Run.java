package org.biomil.training.internal;

import java.util.List;
import org.biomil.data.Bag;
import org.biomil.data.internal.Split;
import org.biomil.inference.internal.Description;
import org.biomil.networks.internal.Progress;

/**
 * One fit, as an optimizer sees it.
 *
 * @param description the model so far: without calibration or history
 * @param bags the job's bags
 * @param splits the job's splits, one per ensemble member
 */
public record Run(Description description, List<Bag> bags, List<Split> splits, Progress progress) {}

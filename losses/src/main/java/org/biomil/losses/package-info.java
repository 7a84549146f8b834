/**
 * Losses that learn a continuous value from coarse grades, after Qin et al., "Learning fine-grained
 * estimation of physiological states from coarse-grained labels by distribution restoration".
 *
 * <p>Each is a {@link org.biomil.losses.GradeLoss} for the output layer of any DL4J graph. Labels
 * are whole numbers, with neighbouring grades one apart.
 */
package org.biomil.losses;

/**
 * BioeNet: a continuous estimate learned from coarse grades, after Qin et al., "Learning
 * fine-grained estimation of physiological states from coarse-grained labels by distribution
 * restoration". Use it through {@code Trainer.of("bioenet")}.
 */
package org.biomil.networks.bioenet;

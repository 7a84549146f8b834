/**
 * The family {@code nddf}, from Hamilton-Wright, McLean, Stashuk and Calder, "Bayesian aggregation
 * versus majority vote in the characterization of non-specific arm pain based on quantitative
 * needle electromyography".
 */
package org.biomil.networks.nddf;

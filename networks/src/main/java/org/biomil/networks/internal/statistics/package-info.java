/**
 * Plain statistics on heap arrays: feature transforms, densities and bag likelihoods. Matrices are
 * {@code [instance][feature]}. Not part of the public API.
 */
package org.biomil.networks.internal.statistics;

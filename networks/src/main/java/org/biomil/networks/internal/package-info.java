/**
 * The contract between a model family and the rest of biomil. Not part of the public API.
 *
 * <p>A {@link org.biomil.networks.internal.Family} turns a {@link org.biomil.networks.internal.Job}
 * into a {@link org.biomil.networks.internal.Network}, which scores bags. Splitting, calibration,
 * the model file, evaluation and search are written once against these three.
 */
package org.biomil.networks.internal;

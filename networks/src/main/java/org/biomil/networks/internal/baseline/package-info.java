/**
 * Frozen DL4J layers around models that are fitted without gradients. Not part of the public API.
 */
package org.biomil.networks.internal.baseline;

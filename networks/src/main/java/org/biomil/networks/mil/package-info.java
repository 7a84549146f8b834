/** The family {@code mil}: a neural network for bags of feature vectors. Not public API. */
package org.biomil.networks.mil;

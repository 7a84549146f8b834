/**
 * A baseline for signals without a neural network: band energies and random convolution kernels,
 * after MiniRocket (Dempster, Schmidt and Webb), into logistic regression.
 */
package org.biomil.networks.rocket;

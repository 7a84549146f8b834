/**
 * What the probabilistic bag classifiers share: their training data, calibration, severity and
 * sequential readings, and their place in a graph. Not part of the public API.
 *
 * <p>Class 0 is the normal one. Evidence is held by class: {@code [class][instance]}.
 */
package org.biomil.networks.internal.bayes;

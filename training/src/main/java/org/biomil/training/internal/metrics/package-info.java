/** Figures of merit for each kind of target. Not part of the public API. */
package org.biomil.training.internal.metrics;

/** Gradient descent for the neural families. Not part of the public API. */
package org.biomil.training.internal.descent;

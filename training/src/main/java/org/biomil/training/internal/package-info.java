/** The steps of fitting a model of any family. Not part of the public API. */
package org.biomil.training.internal;

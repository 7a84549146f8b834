/** The model file and the steps around a network. Not part of the public API. */
package org.biomil.inference.internal;

/**
 * From recordings to what a network reads: gap filling, resampling, filtering and normalisation.
 * Not part of the public API.
 */
package org.biomil.data.internal.preprocessing;

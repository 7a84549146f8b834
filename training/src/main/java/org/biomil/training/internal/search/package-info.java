/** The search over settings, on Arbiter. Not part of the public API. */
package org.biomil.training.internal.search;

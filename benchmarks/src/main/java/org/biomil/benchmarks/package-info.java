/** Commands that measure the figures in the docs. Not part of the public API. */
package org.biomil.benchmarks;

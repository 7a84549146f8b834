/** The figures of bags of features in docs/results.md. Not part of the public API. */
package org.biomil.benchmarks.generative;

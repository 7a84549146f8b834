/** The figures of docs/generative.md and docs/nddf.md. Not part of the public API. */
package org.biomil.benchmarks.generative;

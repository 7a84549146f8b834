/** The benchmarks' way into the package-private stages of DL-FUMI, kept out of the library. */
package org.biomil.networks.fumi;

/** The experiments of Qin et al., on simulated sEMG and on real blood pressure. */
package org.biomil.benchmarks.bioenet;

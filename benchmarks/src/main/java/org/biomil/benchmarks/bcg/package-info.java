/** Heart rate from bed sensors and pulse waves: the tables of Jiao et al., and timings. */
package org.biomil.benchmarks.bcg;

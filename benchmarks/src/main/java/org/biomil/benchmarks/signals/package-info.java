/** The cost of reading and scoring long recordings. */
package org.biomil.benchmarks.signals;

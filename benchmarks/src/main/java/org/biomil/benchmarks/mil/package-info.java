/** The accuracy and speed of the family {@code mil} on the classic multiple-instance sets. */
package org.biomil.benchmarks.mil;

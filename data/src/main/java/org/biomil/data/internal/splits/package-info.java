/** Divisions of bags by subject, and the fingerprints that reveal an overlap. */
package org.biomil.data.internal.splits;

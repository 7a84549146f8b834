/** Bags as the padded and masked arrays that a plain Deeplearning4j graph learns from. */
package org.biomil.data.internal.batches;

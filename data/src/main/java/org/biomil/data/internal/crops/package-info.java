/** Padding, augmentation and cropping of prepared signals, held as {@code [channel][sample]}. */
package org.biomil.data.internal.crops;

/** BrainVision recordings: a header, a file of samples and a file of markers. */
package org.biomil.data.internal.brainvision;

/** General signal processing on arrays of samples: filters, resampling and statistics. */
package org.biomil.data.internal.dsp;

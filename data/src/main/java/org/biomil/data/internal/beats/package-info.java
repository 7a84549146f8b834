/** Beat detectors for ECG and pulse waves, and heart rates. Not part of the public API. */
package org.biomil.data.internal.beats;

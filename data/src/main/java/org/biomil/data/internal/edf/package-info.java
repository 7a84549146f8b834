/** The European Data Format: EDF, EDF+ and their 24-bit form BDF. */
package org.biomil.data.internal.edf;

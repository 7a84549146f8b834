/** Recordings that are stored as named arrays, and NumPy's files of them. */
package org.biomil.data.internal.arrays;

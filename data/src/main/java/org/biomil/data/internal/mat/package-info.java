/** MATLAB's MAT files of version 5, which {@code save -v6} and {@code save -v7} write. */
package org.biomil.data.internal.mat;

/** HDF5 files and MAT files of version 7.3, through jHDF. */
package org.biomil.data.internal.hdf5;

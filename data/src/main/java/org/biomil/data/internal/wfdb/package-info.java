/** PhysioNet's WFDB records: headers, signal files and annotation files. */
package org.biomil.data.internal.wfdb;

/** Signals in CSV and other tables, with channels in columns or in rows. */
package org.biomil.data.internal.csv;

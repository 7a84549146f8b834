/** Reads tables as people save them, and writes plain CSV. */
package org.biomil.data.internal.table;

/** The bridge to DataVec: record readers over biomil's file formats, and bags from any reader. */
package org.biomil.data.records;

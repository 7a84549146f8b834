/** DataVec record readers over biomil's file formats, for use in any DL4J pipeline. */
package org.biomil.data.records;

/** Reads and writes manifests and files of feature bags. */
package org.biomil.data.internal.bags;

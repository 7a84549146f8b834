/** Downloads public data sets from their publishers. */
package org.biomil.data.internal.fetch;

/** Signal quality: where a recording is missing, flat or pinned at the end of its range. */
package org.biomil.data.internal.quality;

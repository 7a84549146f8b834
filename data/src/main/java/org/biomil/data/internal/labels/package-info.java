/** What labels and annotations mean: classes, and the stretches of time that they cover. */
package org.biomil.data.internal.labels;

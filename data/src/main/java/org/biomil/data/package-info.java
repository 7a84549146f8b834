/**
 * The nouns that every model family shares: a {@link org.biomil.data.Dataset} of labelled {@link
 * org.biomil.data.Bag}s, each a stretch of a {@link org.biomil.data.Recording} or a table of
 * feature vectors.
 */
package org.biomil.data;

/**
 * Training and judging models: {@link org.biomil.training.Trainer} fits one, {@link
 * org.biomil.training.Evaluation} scores it on held-out data, {@link
 * org.biomil.training.Comparison} cross-validates several and {@link org.biomil.training.Search}
 * looks for better settings. Every split is by subject.
 */
package org.biomil.training;

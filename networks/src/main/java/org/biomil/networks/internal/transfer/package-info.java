/**
 * Reusing a trained graph: its encoder's embeddings, and fine-tuning. Not part of the public API.
 */
@NullMarked
package org.biomil.networks.internal.transfer;

import org.jspecify.annotations.NullMarked;

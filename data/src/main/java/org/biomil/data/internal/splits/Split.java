package org.biomil.data.internal.splits;

import java.io.Serializable;

/**
 * A division of bags, by index, in which no subject or recording is on both sides.
 *
 * @param training the bags to learn from
 * @param heldOut the bags to validate or test on; may be empty
 */
public record Split(int[] training, int[] heldOut) implements Serializable {}

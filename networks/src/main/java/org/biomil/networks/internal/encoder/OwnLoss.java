package org.biomil.networks.internal.encoder;

import java.io.Serializable;

/** A user's loss. */
public record OwnLoss(String name) implements Serializable {}

package org.biomil.networks.internal.encoder;

import java.io.Serializable;

/** A user's stack of DL4J layers. */
public record OwnEncoder(String description) implements Serializable {}

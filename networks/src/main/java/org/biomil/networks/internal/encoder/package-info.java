/** Encoders and losses that users bring, and the hook that biomil's own encoders share. */
@NullMarked
package org.biomil.networks.internal.encoder;

import org.jspecify.annotations.NullMarked;

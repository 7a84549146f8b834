/**
 * A stack of one-dimensional convolutions as one fast layer for any DL4J graph. Start at {@link
 * org.biomil.networks.conv.ConvTrunk}.
 */
@NullMarked
package org.biomil.networks.conv;

import org.jspecify.annotations.NullMarked;

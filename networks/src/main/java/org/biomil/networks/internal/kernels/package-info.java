/** Float arithmetic on heap arrays, with the Vector API where the JVM has it. Not public API. */
@NullMarked
package org.biomil.networks.internal.kernels;

import org.jspecify.annotations.NullMarked;

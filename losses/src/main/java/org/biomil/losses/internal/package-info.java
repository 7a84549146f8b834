/** What the losses share with other modules. Not part of the public API. */
@NullMarked
package org.biomil.losses.internal;

import org.jspecify.annotations.NullMarked;

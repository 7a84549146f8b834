/** Recurrent layers. */
package org.biomil.networks.internal.recurrent;

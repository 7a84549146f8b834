/** The layers and settings that the neural families share after their trunks. Not public API. */
package org.biomil.networks.internal.head;

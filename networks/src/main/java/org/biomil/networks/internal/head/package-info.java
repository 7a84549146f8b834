/** What the neural families share after their encoders: pooling layers and their settings. */
package org.biomil.networks.internal.head;

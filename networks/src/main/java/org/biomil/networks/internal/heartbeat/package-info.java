/**
 * Heartbeat tracking: from a detector's confidences in bands of a signal to a sequence of beats.
 */
package org.biomil.networks.internal.heartbeat;

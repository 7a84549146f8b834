/**
 * Dictionaries learned from bags, and heartbeats found with them: the families {@code dl-fumi} and
 * {@code em-dd}, after Jiao et al., "Multiple Instance Dictionary Learning for Beat-to-Beat Heart
 * Rate Monitoring from Ballistocardiograms". Equation numbers are that paper's.
 */
package org.biomil.networks.fumi;

package org.biomil.networks.internal;

/**
 * How a class is spread over a bag that has it. It tells brief events from lasting states.
 *
 * @param state whether it colours long stretches, as fibrillation does. Its burden is then a share
 *     of the usable time, and it has no events. Otherwise its burden is events per hour
 * @param share the typical share of a positive bag's instances that carry the class
 */
public record Concentration(boolean state, double share) {}

package org.biomil.data;

/**
 * One signal of a recording.
 *
 * @param name the name that the file gives it
 * @param unit the physical unit, such as {@code mV}; empty if the file states none
 * @param rate samples per second
 * @param samples the number of samples, gaps included
 */
public record Channel(String name, String unit, double rate, long samples) {}

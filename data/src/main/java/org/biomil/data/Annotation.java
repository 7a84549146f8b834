package org.biomil.data;

/**
 * A mark that came with the data, such as a reference beat.
 *
 * @param time seconds from the start of the recording
 * @param duration seconds; 0 for a point in time
 * @param label the symbol or text; empty if the source has none
 */
public record Annotation(double time, double duration, String label) {}

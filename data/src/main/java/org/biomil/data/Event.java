package org.biomil.data;

/**
 * Something that a model detected, such as a beat.
 *
 * @param time seconds from the start of the recording
 * @param label the class of the event, or {@code beat}
 * @param score the model's confidence; higher is surer
 */
public record Event(double time, String label, double score) {}

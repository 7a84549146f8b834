package org.biomil.data;

/**
 * A stretch in which a model found a class, such as a bout of fibrillation or a run of beats.
 *
 * @param start seconds from the start of the recording
 * @param end seconds from the start of the recording
 * @param label the class
 * @param score its probability: the mean over the stretch for a state, the peak for events
 */
public record Episode(double start, double end, String label, double score) {}

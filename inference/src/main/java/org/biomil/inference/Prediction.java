package org.biomil.inference;

import java.util.List;
import java.util.Map;
import org.biomil.data.Episode;
import org.biomil.data.Event;
import org.biomil.data.Span;

/**
 * A model's answer for one bag, with the fine answers inside it. If too little of a signal is
 * usable there is none: the label, probabilities, instances and events are empty and the value is
 * NaN.
 */
public interface Prediction extends Estimate {
  /** The bag's id. */
  String id();

  /** The answer for each crop, position or feature vector, in order. */
  List<Instance> instances();

  /**
   * What was detected in a signal, in time order, with times in seconds from the start of the
   * recording. A class that is a state has no events.
   */
  List<Event> events();

  /**
   * The stretches of a signal in which each class but the normal one was found, in order of their
   * start. None crosses unusable time. Empty for feature vectors, grades and heart rates.
   */
  List<Episode> episodes();

  /**
   * How much there is of each class but the normal one: for a state, the share of the usable time
   * in its episodes; otherwise events per usable hour. Empty where {@link #episodes()} cannot be.
   */
  Map<String, Double> burden();

  /**
   * The stretches of a signal about which the model says nothing, such as flat ones, in seconds
   * from the start of the recording.
   */
  List<Span> unusable();

  /** The share of the bag's time that is not {@link #unusable()}; 1 for feature vectors. */
  double usableShare();

  /** Further figures that the family gives, by name, such as a severity. */
  Map<String, Double> measures();
}

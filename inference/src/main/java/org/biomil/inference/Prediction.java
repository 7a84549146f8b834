package org.biomil.inference;

import java.util.List;
import java.util.Map;
import org.biomil.data.Event;
import org.biomil.data.Span;

/** A model's answer for one bag, with the fine answers inside it. */
public interface Prediction extends Estimate {
  /** The bag's id. */
  String id();

  /** The answer for each crop, position or feature vector, in order. */
  List<Instance> instances();

  /** What was detected in a signal, in time order. */
  List<Event> events();

  /** The stretches of a signal about which the model says nothing, such as movement. */
  List<Span> unusable();

  /** Further figures that the family gives, by name, such as a severity. */
  Map<String, Double> measures();
}

package org.biomil.inference;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.biomil.data.Span;

/** A model's answer for one part of a bag. */
public interface Instance extends Estimate {
  /** Where it lies, in seconds from the start of the recording; empty for a feature vector. */
  Optional<Span> span();

  /** Its attention weight, which is not a probability of any class; empty without attention. */
  OptionalDouble weight();

  /** Further figures that the family gives, by name. */
  Map<String, Double> measures();
}

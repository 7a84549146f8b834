package org.biomil.networks.internal;

import java.lang.reflect.Modifier;
import java.util.Arrays;
import org.biomil.aggregation.Aggregator;
import org.biomil.aggregation.Aggregators;
import org.biomil.aggregation.internal.rules.NamedRule;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.splits.Fingerprints;

/** Finds the text of a rule that is given as an object, as settings and model files hold text. */
final class RuleNames {
  private RuleNames() {}

  /** The text that {@code rule} was parsed from or is registered under; it is registered if not. */
  static synchronized String of(Aggregator rule) {
    if (rule instanceof NamedRule named) {
      return named.text();
    }
    for (String name : Aggregators.names()) {
      if (gives(name, rule)) {
        return name;
      }
    }
    // With a counter for a name, another program could take its own first rule for this one.
    String name = "own-" + Fingerprints.text(rule.getClass().getName() + rule);
    while (Aggregators.names().contains(name)) {
      name = "own-" + Fingerprints.text(name);
    }
    Aggregators.register(name, options -> rule);
    Warnings.warn(
        ("calling an unregistered aggregation rule '%s'; a program that loads the model must"
                + " register it under that name. To choose the name, call Aggregators.register first")
            .formatted(name));
    return name;
  }

  private static boolean gives(String name, Aggregator rule) {
    try {
      Aggregator known = ((NamedRule) Aggregators.parse(name)).rule();
      return known.equals(rule) || (known.getClass() == rule.getClass() && holdsNothing(rule));
    } catch (BadInputException needsOptions) {
      return false;
    }
  }

  private static boolean holdsNothing(Aggregator rule) {
    return rule.getClass().getSuperclass() == Object.class
        && Arrays.stream(rule.getClass().getDeclaredFields())
            .allMatch(field -> Modifier.isStatic(field.getModifiers()));
  }
}

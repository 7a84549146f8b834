package org.biomil.aggregation;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import org.biomil.aggregation.internal.rules.BuiltInRules;
import org.biomil.aggregation.internal.rules.NamedRule;
import org.biomil.data.internal.messages.Suggestions;

/**
 * The rules by name. A rule is written {@code name} or {@code name:option=value,...}, such as
 * {@code top-k:k=3}. Saved models hold that text, so a rule of your own must be known wherever they
 * load.
 */
public final class Aggregators {
  private static final Map<String, Function<Options, Aggregator>> RULES =
      new ConcurrentSkipListMap<>(BuiltInRules.rules());

  static {
    for (Aggregator.Provider provider :
        ServiceLoader.load(Aggregator.Provider.class, Aggregators.class.getClassLoader())) {
      register(provider.name(), provider::create);
    }
  }

  private Aggregators() {}

  /** The names of all rules, sorted. */
  public static List<String> names() {
    return List.copyOf(RULES.keySet());
  }

  /**
   * Makes a rule known in this process, in place of any rule of your own with that name.
   *
   * @throws IllegalArgumentException if the name is built in, or not of lower-case letters, digits
   *     and hyphens
   */
  public static void register(String name, Function<Options, Aggregator> factory) {
    if (!name.matches("[a-z0-9-]+") || BuiltInRules.rules().containsKey(name)) {
      throw new IllegalArgumentException(
          "expected a new name of lower-case letters, digits and hyphens, found '" + name + "'");
    }
    RULES.put(name, factory);
  }

  /**
   * The rule that {@code text} describes. Its {@code toString} is that text.
   *
   * @throws org.biomil.data.BadInputException if its name or an option is unknown or out of range
   */
  public static Aggregator parse(String text) {
    String[] parts = text.split(":", 2);
    String name = parts[0].strip().toLowerCase(Locale.ROOT);
    Function<Options, Aggregator> factory = RULES.get(name);
    if (factory == null) {
      throw Suggestions.unknown("aggregation", name, names());
    }
    Options options = new Options(name, parts.length > 1 ? parts[1] : "");
    Aggregator rule = factory.apply(options);
    options.refuseUnasked();
    return new NamedRule(text.strip(), rule);
  }
}

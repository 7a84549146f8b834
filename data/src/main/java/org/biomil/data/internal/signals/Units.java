package org.biomil.data.internal.signals;

import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;

/** Converts between the units in which one quantity is commonly stored. */
public final class Units {
  private record Unit(String quantity, double size) {}

  private static final Map<String, Unit> KNOWN =
      Map.ofEntries(
          Map.entry("v", new Unit("voltage", 1)),
          Map.entry("mv", new Unit("voltage", 1e-3)),
          Map.entry("uv", new Unit("voltage", 1e-6)),
          Map.entry("nv", new Unit("voltage", 1e-9)),
          Map.entry("pa", new Unit("pressure", 1)),
          Map.entry("hpa", new Unit("pressure", 100)),
          Map.entry("mbar", new Unit("pressure", 100)),
          Map.entry("kpa", new Unit("pressure", 1000)),
          Map.entry("mmhg", new Unit("pressure", 133.322387415)),
          Map.entry("cmh2o", new Unit("pressure", 98.0665)),
          Map.entry("m/s^2", new Unit("acceleration", 1)),
          Map.entry("m/s2", new Unit("acceleration", 1)),
          Map.entry("g", new Unit("acceleration", 9.80665)),
          Map.entry("mg", new Unit("acceleration", 9.80665e-3)));

  private Units() {}

  /** What to multiply a value in {@code from} by to have it in {@code to}; empty if not known. */
  public static OptionalDouble factor(String from, String to) {
    if (symbol(from).equals(symbol(to))) {
      return OptionalDouble.of(1);
    }
    Unit source = KNOWN.get(symbol(from));
    Unit wanted = KNOWN.get(symbol(to));
    return source != null && wanted != null && source.quantity().equals(wanted.quantity())
        ? OptionalDouble.of(source.size() / wanted.size())
        : OptionalDouble.empty();
  }

  private static String symbol(String unit) {
    return unit.toLowerCase(Locale.ROOT)
        .replaceAll("\\s", "")
        .replaceAll("[µμ]|micro", "u")
        .replace("milli", "m")
        .replaceAll("volts?", "v")
        .replace('²', '2');
  }
}

package standalone;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Measures the most float operations a second that so many threads reach, all in registers. */
public final class FmaPeak {
  private static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;
  private static final int CHAINS = 12;
  private static final int STEPS = 2000;
  private static final int ROUNDS = 40;
  private static final long ROUND_NANOSECONDS = 50_000_000;

  private FmaPeak() {}

  /** Prints the best of several rounds; the argument is the number of threads. */
  public static void main(String[] args) {
    int threads = Integer.parseInt(args[0]);
    double best = 0;
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      long calls =
          IntStream.range(0, threads)
              .parallel()
              .mapToLong(t -> callsUntil(start + ROUND_NANOSECONDS))
              .sum();
      best =
          Math.max(best, 2e9 * calls * STEPS * CHAINS * S.length() / (System.nanoTime() - start));
    }
    System.out.println("peak " + best);
  }

  private static long callsUntil(long end) {
    float[] values = new float[CHAINS + 2 * S.length()];
    long calls = 0;
    for (; System.nanoTime() < end; calls++) {
      chains(values);
    }
    return calls;
  }

  /** Enough independent sums to hide the latency of an instruction on any current processor. */
  private static void chains(float[] values) {
    FloatVector x = FloatVector.fromArray(S, values, CHAINS);
    FloatVector a = FloatVector.fromArray(S, values, 0);
    FloatVector b = FloatVector.fromArray(S, values, 1);
    FloatVector c = FloatVector.fromArray(S, values, 2);
    FloatVector d = FloatVector.fromArray(S, values, 3);
    FloatVector e = FloatVector.fromArray(S, values, 4);
    FloatVector f = FloatVector.fromArray(S, values, 5);
    FloatVector g = FloatVector.fromArray(S, values, 6);
    FloatVector h = FloatVector.fromArray(S, values, 7);
    FloatVector i = FloatVector.fromArray(S, values, 8);
    FloatVector j = FloatVector.fromArray(S, values, 9);
    FloatVector k = FloatVector.fromArray(S, values, 10);
    FloatVector l = FloatVector.fromArray(S, values, 11);
    for (int step = 0; step < STEPS; step++) {
      a = x.fma(x, a);
      b = x.fma(x, b);
      c = x.fma(x, c);
      d = x.fma(x, d);
      e = x.fma(x, e);
      f = x.fma(x, f);
      g = x.fma(x, g);
      h = x.fma(x, h);
      i = x.fma(x, i);
      j = x.fma(x, j);
      k = x.fma(x, k);
      l = x.fma(x, l);
    }
    a.add(b)
        .add(c)
        .add(d)
        .add(e)
        .add(f)
        .add(g)
        .add(h)
        .add(i)
        .add(j)
        .add(k)
        .add(l)
        .intoArray(values, 0);
  }
}

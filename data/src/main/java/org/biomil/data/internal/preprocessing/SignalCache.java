package org.biomil.data.internal.preprocessing;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import org.biomil.data.Bag;
import org.biomil.data.internal.threads.Parallel;

/**
 * Training signals, prepared once and in parallel. They stay on the heap up to a budget, and the
 * rest go to a temporary file that closing removes. Safe to read from several threads.
 */
public final class SignalCache implements AutoCloseable {
  private static final int HEAP_SHARE = 5;

  /** The bytes that open caches may still take: folds and shards each have a cache at once. */
  private static final AtomicLong SHARED =
      new AtomicLong(Runtime.getRuntime().maxMemory() / HEAP_SHARE);

  private final AtomicLong left;
  private final AtomicLong taken = new AtomicLong();
  private final Entry[] entries;
  private final SpillFile spill = new SpillFile();

  private SignalCache(int count, AtomicLong left) {
    this.left = left;
    entries = new Entry[count];
  }

  /** The segments of {@code bags} after {@code steps}. */
  public static SignalCache of(List<Bag> bags, Preprocessing steps) {
    return of(bags.size(), i -> steps.apply(bags.get(i).segment()));
  }

  /** Any {@code [channel][sample]} arrays, within a fifth of the largest heap for all caches. */
  public static SignalCache of(int count, IntFunction<float[][]> prepare) {
    return of(count, prepare, SHARED);
  }

  static SignalCache of(int count, IntFunction<float[][]> prepare, AtomicLong bytesLeft) {
    SignalCache cache = new SignalCache(count, bytesLeft);
    try {
      Parallel.forEach(count, i -> cache.entries[i] = cache.store(prepare.apply(i)));
    } catch (RuntimeException e) {
      cache.close();
      throw e;
    }
    return cache;
  }

  /** The number of samples per channel of signal {@code index}. */
  public int length(int index) {
    return entries[index].length();
  }

  /** A copy of signal {@code index}, as {@code [channel][sample]}. */
  public float[][] read(int index) {
    return read(index, 0, length(index));
  }

  /** One channel of signal {@code index}, which must not be changed. */
  public float[] view(int index, int channel) {
    Entry entry = entries[index];
    return entry.channels().get(channel).view(entry.length());
  }

  /** A copy of {@code count} samples of signal {@code index}, from sample {@code from} on. */
  public float[][] read(int index, int from, int count) {
    Entry entry = entries[index];
    Objects.checkFromIndexSize(from, count, entry.length());
    float[][] piece = new float[entry.channels().size()][];
    Arrays.setAll(piece, c -> entry.channels().get(c).read(from, count));
    return piece;
  }

  @Override
  public void close() {
    left.addAndGet(taken.getAndSet(0));
    spill.close();
  }

  private Entry store(float[][] signal) {
    long bytes = (long) Float.BYTES * signal.length * signal[0].length;
    boolean fits = left.getAndUpdate(free -> free >= bytes ? free - bytes : free) >= bytes;
    taken.addAndGet(fits ? bytes : 0);
    return new Entry(
        signal[0].length, Arrays.stream(signal).map(x -> fits ? onHeap(x) : onDisk(x)).toList());
  }

  private static Samples onHeap(float[] samples) {
    return new Samples() {
      @Override
      public float[] read(int from, int count) {
        return Arrays.copyOfRange(samples, from, from + count);
      }

      @Override
      public float[] view(int length) {
        return samples;
      }
    };
  }

  private Samples onDisk(float[] samples) {
    long start = spill.append(samples);
    return (from, count) -> spill.read(start + from, count);
  }

  private interface Samples {
    float[] read(int from, int count);

    default float[] view(int length) {
      return read(0, length);
    }
  }

  private record Entry(int length, List<Samples> channels) {}
}

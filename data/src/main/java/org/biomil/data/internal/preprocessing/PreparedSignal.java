package org.biomil.data.internal.preprocessing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.biomil.data.BadInputException;
import org.biomil.data.Channel;
import org.biomil.data.Segment;
import org.biomil.data.internal.dsp.Resampler;
import org.biomil.data.internal.dsp.ZeroPhaseFilter;
import org.biomil.data.internal.labels.Spans;

/**
 * A segment after {@link Preprocessing}, read a piece at a time in bounded memory. Each piece is
 * computed with margins, so before normalisation it equals that part of the whole to about a
 * millionth of the signal's amplitude. Safe to share between threads.
 */
public final class PreparedSignal {
  private static final int BLOCK = 1 << 16;
  private static final int MAX_WHOLE = 1 << 30;
  private static final int REMEMBERED_RESAMPLERS = 32;
  private static final Map<List<Double>, Resampler> RESAMPLERS = new ConcurrentHashMap<>();

  private final Preprocessing steps;
  private final String name;
  private final ZeroPhaseFilter filter;
  private final List<FilledChannel> channels = new ArrayList<>();
  private final long length;

  PreparedSignal(Preprocessing steps, Segment segment) {
    this.steps = steps;
    name = segment.recording().name();
    filter = ZeroPhaseFilter.butterworth(steps.order(), steps.rate(), steps.low(), steps.high());
    double seconds = Spans.of(segment).duration();
    List<Channel> sources = segment.recording().channels();
    for (int c = 0; c < sources.size(); c++) {
      channels.add(new FilledChannel(segment.recording(), c, segment.start(), seconds));
    }
    FilledChannel fastest =
        channels.stream().max(Comparator.comparingDouble(FilledChannel::rate)).orElseThrow();
    length = Math.max(1, Math.round(fastest.length() * steps.rate() / fastest.rate()));
  }

  /** The number of samples at the target rate; at least one. */
  public long length() {
    return length;
  }

  /** The whole segment as {@code [channel][sample]}. */
  public float[][] readAll() {
    if (length > MAX_WHOLE) {
      throw new BadInputException(
          name + ": expected at most " + MAX_WHOLE + " samples in one bag, found " + length);
    }
    return read(0, (int) length);
  }

  /**
   * Samples {@code from} to {@code from + count - 1} as {@code [channel][sample]}, normalised as
   * one piece. The margins cost seconds of signal, so prefer pieces of minutes.
   */
  public float[][] read(long from, int count) {
    Objects.checkFromIndexSize(from, count, length);
    float[][] piece = new float[channels.size()][count];
    for (int c = 0; c < piece.length; c++) {
      FilledChannel channel = channels.get(c);
      int block =
          (int)
              Math.max(
                  BLOCK * Math.min(1, 16 * steps.rate() / channel.rate()),
                  filter.settlingSamples());
      for (int done = 0; done < count; done += block) {
        fill(channel, from + done, piece[c], done, Math.min(block, count - done));
      }
      steps.normalization().apply(piece[c]);
    }
    return piece;
  }

  private void fill(FilledChannel channel, long from, float[] target, int at, int count) {
    long start = Math.max(0, from - filter.settlingSamples());
    long end = Math.min(length, from + count + filter.settlingSamples());
    Resampler resampler = resampler(channel.rate());
    long first = Math.max(0, Math.min(channel.length() - 1, resampler.firstInput(start)));
    long last = Math.min(channel.length(), resampler.endInput(end - 1));
    double[] raw = channel.read(first, Math.toIntExact(last - first));
    // Working on differences from one sample keeps a flat signal exactly flat.
    double level = raw[0];
    for (int i = 0; i < raw.length; i++) {
      raw[i] -= level;
    }
    double[] filtered = filter.apply(resampler.apply(raw, first, start, (int) (end - start)));
    double kept = steps.low() > 0 ? 0 : level;
    int margin = (int) (from - start);
    for (int i = 0; i < count; i++) {
      target[at + i] = (float) (filtered[margin + i] + kept);
    }
  }

  private Resampler resampler(double fromRate) {
    if (RESAMPLERS.size() > REMEMBERED_RESAMPLERS) {
      RESAMPLERS.clear();
    }
    try {
      return RESAMPLERS.computeIfAbsent(
          List.of(fromRate, steps.rate()), rates -> new Resampler(rates.get(0), rates.get(1)));
    } catch (BadInputException e) {
      throw new BadInputException(name + ": cannot resample: " + e.getMessage(), e);
    }
  }
}

package org.biomil.data.internal.edf;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.Annotation;
import org.biomil.data.Channel;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.ChannelNames;
import org.biomil.data.internal.signals.SampleTimeline;
import org.biomil.data.internal.signals.SignalLimits;
import org.biomil.data.internal.signals.StoredRecording;
import org.jspecify.annotations.Nullable;

/** An EDF, EDF+ or BDF file. One that holds only annotations has no channels. */
public final class EdfRecording implements StoredRecording {
  private final EdfHeader header;
  private final List<EdfHeader.Signal> signals;
  private final List<Channel> channels = new ArrayList<>();
  private final List<SampleTimeline> timelines = new ArrayList<>();
  private @Nullable List<Annotation> annotations;

  /** Reads the header and, in a discontinuous file, the start of each data record. */
  public EdfRecording(Path file) {
    header = new EdfHeader(file);
    signals =
        header.signals.stream().filter(s -> !s.holdsAnnotations() && s.samples() > 0).toList();
    List<String> names =
        ChannelNames.distinct(signals.stream().map(EdfHeader.Signal::label).toList());
    List<SampleTimeline.Run> runs =
        signals.isEmpty() ? List.of() : new EdfAnnotations(header).runs();
    Map<Integer, SampleTimeline> bySamples = new HashMap<>();
    for (int c = 0; c < signals.size(); c++) {
      EdfHeader.Signal signal = signals.get(c);
      SampleTimeline timeline = bySamples.computeIfAbsent(signal.samples(), n -> timeline(runs, n));
      timelines.add(timeline);
      channels.add(
          new Channel(names.get(c), signal.unit(), rate(signal.samples()), timeline.length()));
    }
  }

  private double rate(int perRecord) {
    double rate = SignalLimits.rate(header.file, perRecord / header.recordSeconds);
    return Math.abs(rate / Math.rint(rate) - 1) < 1e-12 ? Math.rint(rate) : rate;
  }

  private SampleTimeline timeline(List<SampleTimeline.Run> runs, int perRecord) {
    return new SampleTimeline(
        header.file,
        runs.stream()
            .map(run -> new SampleTimeline.Run(run.first() * perRecord, run.time()))
            .toList(),
        header.records * perRecord,
        rate(perRecord));
  }

  @Override
  public String name() {
    return header.file.toString();
  }

  @Override
  public String format() {
    return header.variant;
  }

  @Override
  public List<Channel> channels() {
    return List.copyOf(channels);
  }

  @Override
  public synchronized List<Annotation> annotations() {
    if (annotations == null) {
      annotations = new EdfAnnotations(header).all();
    }
    return annotations;
  }

  @Override
  public double[] read(int channel, long from, int count) {
    EdfHeader.Signal signal = signals.get(channel);
    double[] values = placed(channel, from, count);
    Arrays.setAll(values, i -> values[i] * signal.gain() + signal.offset());
    return values;
  }

  /** A gap holds the lowest value of the format. */
  @Override
  public int[] readDigital(int channel, long from, int count) {
    int lowest = -1 << (8 * header.type.bytes() - 1);
    return Arrays.stream(placed(channel, from, count))
        .mapToInt(v -> Double.isNaN(v) ? lowest : (int) v)
        .toArray();
  }

  private double[] placed(int channel, long from, int count) {
    return timelines
        .get(channel)
        .read(from, count, (first, n) -> stored(signals.get(channel), first, n));
  }

  private double[] stored(EdfHeader.Signal signal, long from, int count) {
    int size = header.type.bytes();
    long perRead = (long) Math.max(1, Bytes.CHUNK / header.recordBytes) * signal.samples();
    double[] values = new double[count];
    for (int done = 0; done < count; ) {
      int n = (int) Math.min(perRead, count - done);
      long start = position(signal, from + done);
      int length = (int) (position(signal, from + done + n - 1) - start) + size;
      ByteBuffer bytes =
          ByteBuffer.wrap(Bytes.read(header.file, start, length)).order(ByteOrder.LITTLE_ENDIAN);
      int phase = (int) ((from + done) % signal.samples());
      for (int at = 0; at < length; at += size) {
        values[done++] = header.type.get(bytes, at);
        if (++phase == signal.samples()) {
          phase = 0;
          at += header.recordBytes - signal.samples() * size;
        }
      }
    }
    return values;
  }

  private long position(EdfHeader.Signal signal, long sample) {
    return header.position(sample / signal.samples(), signal)
        + sample % signal.samples() * header.type.bytes();
  }
}

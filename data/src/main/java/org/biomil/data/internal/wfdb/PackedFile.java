package org.biomil.data.internal.wfdb;

import java.nio.file.Path;
import java.util.List;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.SignalLimits;

/** An uncompressed signal file: frames of interleaved samples, at computable positions. */
final class PackedFile implements SignalFile {
  private final Path file;
  private final long offset;
  private final SamplePacking packing;

  /** Where each signal starts within a frame; the last entry is the frame's width. */
  private final int[] starts;

  private final long frames;

  PackedFile(List<WfdbHeader.Signal> signals, SamplePacking packing) {
    this.packing = packing;
    file = signals.get(0).file();
    offset = signals.get(0).offset();
    starts = new int[signals.size() + 1];
    for (int s = 0; s < signals.size(); s++) {
      starts[s + 1] = starts[s] + signals.get(s).perFrame();
      SignalLimits.within(file, "samples per frame", starts[s + 1], 1, SignalLimits.FRAME_SAMPLES);
    }
    frames = packing.samples(Math.max(0, Bytes.size(file) - offset)) / starts[signals.size()];
  }

  @Override
  public long frames() {
    return frames;
  }

  @Override
  public int invalid() {
    return -1 << (packing.bits - 1);
  }

  @Override
  public int[] read(int signal, long from, int count) {
    int perFrame = starts[signal + 1] - starts[signal];
    int width = starts[starts.length - 1];
    int step = (int) Math.max(1, (long) Bytes.CHUNK / Integer.BYTES * perFrame / width);
    int[] out = new int[count];
    for (int done = 0; done < count; ) {
      int n = Math.min(step, count - done);
      long first = position(signal, from + done);
      long base = first - first % packing.groupSamples;
      long end = position(signal, from + done + n - 1) + 1;
      byte[] bytes =
          Bytes.read(file, offset + packing.bytes(base), (int) packing.bytes(end - base));
      int at = (int) (first - base);
      if (perFrame == 1) {
        packing.unpack(bytes, at, width, out, done, n);
        done += n;
        continue;
      }
      int phase = (int) ((from + done) % perFrame);
      for (int i = 0; i < n; i++) {
        out[done++] = packing.sample(bytes, at++);
        if (++phase == perFrame) {
          phase = 0;
          at += width - perFrame;
        }
      }
    }
    return out;
  }

  /** The place of a signal's sample among all of the file's. */
  private long position(int signal, long sample) {
    int perFrame = starts[signal + 1] - starts[signal];
    return sample / perFrame * starts[starts.length - 1] + starts[signal] + sample % perFrame;
  }
}

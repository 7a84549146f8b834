package org.biomil.data.internal.edf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.biomil.data.Annotation;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.SampleTimeline;
import org.biomil.data.internal.signals.SignalLimits;

/** Reads the time-stamped annotation lists of EDF+, which also say when each data record starts. */
final class EdfAnnotations {
  private static final String SECONDS = "\\d{1,15}(?:\\.\\d*)?";
  private static final Pattern LIST = Pattern.compile("[^\0]+");
  private static final Pattern STAMP =
      Pattern.compile("([-+]" + SECONDS + ")(?:\u0015(" + SECONDS + ")?)?\u0014");

  /** Start times are written with few decimals, so they may be off by this many seconds. */
  private static final double TOLERANCE = 1e-3;

  private final EdfHeader header;
  private final List<EdfHeader.Signal> signals;

  EdfAnnotations(EdfHeader header) {
    this.header = header;
    signals = header.signals.stream().filter(s -> s.holdsAnnotations() && s.samples() > 0).toList();
  }

  /** The runs of adjoining data records, counted in records. */
  List<SampleTimeline.Run> runs() {
    List<SampleTimeline.Run> runs = new ArrayList<>(List.of(new SampleTimeline.Run(0, 0)));
    if (!header.variant.endsWith("+D")) {
      return runs;
    }
    double origin = onset(0);
    for (long r = 1; r < header.records; r++) {
      SampleTimeline.Run run = runs.get(runs.size() - 1);
      double time = onset(r) - origin;
      double late = time - run.time() - (r - run.first()) * header.recordSeconds;
      if (late < -header.recordSeconds / 2) {
        throw new BadInputException(
            header.file, "data record " + (r + 1) + " starts before the one before it ends");
      }
      if (late > TOLERANCE) {
        runs.add(new SampleTimeline.Run(r, time));
        SignalLimits.within(header.file, "gaps", runs.size(), 0, SignalLimits.SEGMENTS);
      }
    }
    return runs;
  }

  /** The annotations in time order, timed from the first sample. */
  List<Annotation> all() {
    if (signals.isEmpty()) {
      return List.of();
    }
    Matcher first = STAMP.matcher(text(0, signals.get(0)));
    double origin = first.lookingAt() && header.recordSeconds > 0 ? onset(0) : 0;
    List<Annotation> all = new ArrayList<>();
    for (long r = 0; r < header.records; r++) {
      for (EdfHeader.Signal signal : signals) {
        LIST.matcher(text(r, signal)).results().forEach(list -> add(list.group(), origin, all));
      }
      SignalLimits.within(header.file, "annotations", all.size(), 0, SignalLimits.ANNOTATIONS);
    }
    all.sort(Comparator.comparingDouble(Annotation::time));
    return List.copyOf(all);
  }

  private void add(String list, double origin, List<Annotation> all) {
    Matcher stamp = STAMP.matcher(list);
    if (!stamp.lookingAt()) {
      Warnings.warn(header.file + ": skipped annotations whose time is damaged");
      return;
    }
    double time = Double.parseDouble(stamp.group(1)) - origin;
    double duration = stamp.group(2) == null ? 0 : Double.parseDouble(stamp.group(2));
    for (String label : list.substring(stamp.end()).split("\u0014", -1)) {
      if (!label.isBlank()) {
        all.add(new Annotation(time, duration, label.strip()));
      }
    }
  }

  private double onset(long record) {
    Matcher stamp = STAMP.matcher(signals.isEmpty() ? "" : text(record, signals.get(0)));
    if (!stamp.lookingAt()) {
      throw new BadInputException(
          header.file, "data record " + (record + 1) + " does not say when it starts");
    }
    return Double.parseDouble(stamp.group(1));
  }

  private String text(long record, EdfHeader.Signal signal) {
    int length = signal.samples() * header.type.bytes();
    return Bytes.text(Bytes.read(header.file, header.position(record, signal), length), 0, length);
  }
}

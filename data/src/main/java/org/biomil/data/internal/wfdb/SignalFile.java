package org.biomil.data.internal.wfdb;

import java.util.List;
import org.biomil.data.BadInputException;

/** One signal file, holding one or more of a record's signals. */
interface SignalFile {
  /** How many whole frames it holds. */
  long frames();

  /** Stored samples of its {@code signal}th signal, before skew. */
  int[] read(int signal, long from, int count);

  /** The value that marks an invalid sample. */
  int invalid();

  /** Opens the file that {@code signals} share. */
  static SignalFile open(WfdbHeader header, List<WfdbHeader.Signal> signals) {
    WfdbHeader.Signal first = signals.get(0);
    if (signals.stream().anyMatch(s -> s.format() != first.format())) {
      throw new BadInputException(
          header.file(), "gives more than one format for " + first.file().getFileName());
    }
    if (FlacFile.handles(first.format())) {
      return new FlacFile(signals);
    }
    SamplePacking packing =
        SamplePacking.of(first.format())
            .orElseThrow(
                () ->
                    new BadInputException(
                        header.file(),
                        "expected signal format 8, 16, 24, 32, 61, 80, 160, 212, 310, 311, 508,"
                            + " 516 or 524, found "
                            + first.format()));
    PackedFile file = new PackedFile(signals, packing);
    return packing == SamplePacking.DIFFERENCES ? new DifferenceFile(signals, file) : file;
  }
}

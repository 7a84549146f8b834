package org.biomil.data.records;

import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.biomil.data.BadInputException;
import org.biomil.data.ReadOptions;
import org.biomil.data.RecordingFormat;
import org.biomil.data.Recordings;
import org.biomil.data.internal.brainvision.BrainVisionFiles;
import org.biomil.data.internal.signals.RecordingFormats;
import org.biomil.data.internal.signals.SampleGrid;
import org.biomil.data.internal.signals.SignalFormat;
import org.biomil.data.internal.wfdb.Wfdb;
import org.datavec.api.writable.DoubleWritable;
import org.datavec.api.writable.Writable;

/**
 * Reads every format of {@link Recordings} as DataVec records or sequences.
 *
 * <p>A record is one instant: a {@link DoubleWritable} for each channel, in physical units, NaN in
 * a gap. A slower channel repeats its values at the rate of the fastest. A sequence, {@code
 * [sample][channel]}, is a whole recording or, {@link #withWindow with a window}, one of its
 * consecutive windows. Records and windows are read as they are asked for. Of the files of a WFDB
 * record, only the header counts, so a split may list a whole database folder.
 */
public final class SignalRecordReader extends IndexedReader {
  private static final long serialVersionUID = 2;
  private static final int BLOCK_VALUES = 1 << 16;

  private final String[] channels;
  private final double window;
  private final ReadOptions options;

  /** A reader of all channels, with one sequence per recording. */
  public SignalRecordReader() {
    this(new String[0], 0, ReadOptions.none());
  }

  private SignalRecordReader(String[] channels, double window, ReadOptions options) {
    this.channels = channels;
    this.window = window;
    this.options = options;
  }

  /** A new reader of these channels, in this order. */
  public SignalRecordReader withChannels(String... names) {
    return new SignalRecordReader(names.clone(), window, options);
  }

  /**
   * A new reader whose sequences last {@code seconds}. A shorter rest of a recording is left out.
   */
  public SignalRecordReader withWindow(double seconds) {
    if (!(seconds > 0)) {
      throw new BadInputException("expected a window above 0 s, found " + seconds);
    }
    return new SignalRecordReader(channels, seconds, options);
  }

  /** A new reader that gives this sampling rate, in Hz, to files that state none. */
  public SignalRecordReader withRate(double hertz) {
    return withOptions(options.withRate(hertz));
  }

  /** A new reader that opens files with these options, in place of any given before. */
  public SignalRecordReader withOptions(ReadOptions options) {
    return new SignalRecordReader(channels, window, options);
  }

  @Override
  List<Path> select(List<Path> listed) {
    return listed.stream().map(SignalRecordReader::headerOrSelf).distinct().toList();
  }

  /** Annotation files and the like stand for the record whose name they share. */
  private static Path headerOrSelf(Path file) {
    RecordingFormat format = RecordingFormats.of(file);
    if (format == SignalFormat.BRAINVISION) {
      return BrainVisionFiles.headerOf(file, "").orElse(file);
    }
    boolean ownFormat =
        format == SignalFormat.TABLE
            ? SignalFormat.hasTableExtension(file)
            : format != SignalFormat.WFDB && format != SignalFormat.UNKNOWN;
    return ownFormat ? file : Wfdb.headerOf(file).orElse(file);
  }

  @Override
  Sequences open(Path file) {

    SampleGrid grid = SampleGrid.fastest(Recordings.open(file, options), List.of(channels));
    long length = window > 0 ? Math.max(1, Math.round(window * grid.rate())) : grid.rows();
    if (length > Integer.MAX_VALUE) {
      throw new BadInputException(file, "is too long for one sequence; give a shorter window");
    }
    return new Sequences(grid.rows() / length, i -> new Steps(grid, i * length, (int) length));
  }

  /** Rows of a grid, fetched a block at a time. */
  static final class Steps extends AbstractList<List<Writable>> {
    private final SampleGrid grid;
    private final long first;
    private final int size;
    private double[][] block = {{}};
    private int blockStart;

    Steps(SampleGrid grid, long first, int size) {
      this.grid = grid;
      this.first = first;
      this.size = size;
    }

    @Override
    public List<Writable> get(int index) {
      Objects.checkIndex(index, size);
      if (index < blockStart || index >= blockStart + block[0].length) {
        int rows = Math.min(BLOCK_VALUES / grid.channels().size(), size - index);
        block = grid.read(first + index, rows, false);
        blockStart = index;
      }
      List<Writable> values = new ArrayList<>(block.length);
      for (double[] channel : block) {
        values.add(new DoubleWritable(channel[index - blockStart]));
      }
      return values;
    }

    @Override
    public int size() {
      return size;
    }
  }
}

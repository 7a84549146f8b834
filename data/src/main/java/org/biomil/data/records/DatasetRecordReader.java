package org.biomil.data.records;

import java.nio.file.Path;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.Features;
import org.biomil.data.ReadOptions;
import org.biomil.data.Segment;
import org.biomil.data.internal.labels.Labels;
import org.biomil.data.internal.signals.SampleGrid;
import org.datavec.api.writable.DoubleWritable;
import org.datavec.api.writable.IntWritable;
import org.datavec.api.writable.Writable;
import org.jspecify.annotations.Nullable;

/**
 * Reads every format of {@link Datasets} as DataVec sequences, one for each bag: {@code
 * [instance][feature]} or {@code [sample][channel]}.
 *
 * <p>A record is an instance of a feature bag, or an instant of a manifest's strip: a {@link
 * DoubleWritable} for each feature or channel, NaN where it is missing. If the bags have labels, an
 * {@link IntWritable} follows, the index of the bag's label in {@link #getLabels()}.
 */
public final class DatasetRecordReader extends IndexedReader {
  private static final long serialVersionUID = 2;

  private final String[] channels;
  private final ReadOptions options;
  private String[] labels = {};

  /** A reader of files that describe themselves, with all channels. */
  public DatasetRecordReader() {
    this(new String[0], ReadOptions.none());
  }

  private DatasetRecordReader(String[] channels, ReadOptions options) {
    this.channels = channels;
    this.options = options;
  }

  /** A new reader of bag tables without a header; see {@link ReadOptions#withColumns}. */
  public DatasetRecordReader withColumns(String... roles) {
    return withOptions(options.withColumns(List.of(roles)));
  }

  /** A new reader of these channels of a manifest's recordings, in this order. */
  public DatasetRecordReader withChannels(String... names) {
    return new DatasetRecordReader(names.clone(), options);
  }

  /** A new reader that gives this sampling rate, in Hz, to recordings that state none. */
  public DatasetRecordReader withRate(double hertz) {
    return withOptions(options.withRate(hertz));
  }

  /** A new reader that opens files with these options, in place of any given before. */
  public DatasetRecordReader withOptions(ReadOptions options) {
    return new DatasetRecordReader(channels, options);
  }

  /** The labels of all files in the split, numbers in rising order and names alphabetically. */
  @Override
  public @Nullable List<String> getLabels() {
    return labels.length == 0 ? null : List.of(labels);
  }

  @Override
  List<Path> select(List<Path> listed) {
    labels =
        listed.stream()
            .flatMap(file -> read(file).bags().stream())
            .flatMap(bag -> bag.label().stream())
            .distinct()
            .sorted(Labels.NATURAL)
            .toArray(String[]::new);
    return listed;
  }

  @Override
  Sequences open(Path file) {
    List<Bag> bags = read(file).bags();
    return new Sequences(bags.size(), index -> steps(bags.get((int) index)));
  }

  private Dataset read(Path file) {
    return Datasets.read(file, options);
  }

  private List<List<Writable>> steps(Bag bag) {
    List<Writable> label =
        labels.length == 0
            ? List.of()
            : List.of(new IntWritable(Labels.indexOf(bag, Labels.require(bag), List.of(labels))));
    List<List<Writable>> values =
        bag.content() instanceof Features features
            ? Arrays.stream(features.rows()).map(DatasetRecordReader::writables).toList()
            : instants(bag.segment());
    return new AbstractList<>() {
      @Override
      public List<Writable> get(int index) {
        List<Writable> step = new ArrayList<>(values.get(index));
        step.addAll(label);
        return step;
      }

      @Override
      public int size() {
        return values.size();
      }
    };
  }

  private static List<Writable> writables(double[] row) {
    return Arrays.stream(row).<Writable>mapToObj(DoubleWritable::new).toList();
  }

  private List<List<Writable>> instants(Segment segment) {
    SampleGrid grid = SampleGrid.fastest(segment.recording(), List.of(channels));
    long first = Math.min(grid.rows() - 1, Math.round(segment.start() * grid.rate()));
    long end = Math.min(grid.rows(), Math.round(segment.end() * grid.rate()));
    return new SignalRecordReader.Steps(grid, first, Math.toIntExact(Math.max(1, end - first)));
  }
}

package org.biomil.data.internal.bags;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.signals.ChannelNames;
import org.biomil.data.internal.table.NumberParser;
import org.biomil.data.internal.table.Table;
import org.datavec.api.records.reader.RecordReader;
import org.datavec.api.records.reader.SequenceRecordReader;
import org.datavec.api.writable.IntWritable;
import org.datavec.api.writable.LongWritable;
import org.datavec.api.writable.NDArrayWritable;
import org.datavec.api.writable.NullWritable;
import org.datavec.api.writable.Text;
import org.datavec.api.writable.Writable;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;

/** One pass over a DataVec reader that gathers its records into bags. */
public final class WritableBags {
  private final RecordReader reader;
  private final String source;
  private final List<String> roles;
  private final List<String> names;
  private final OptionalDouble rate;
  private final BagCollector collector = new BagCollector();
  private @Nullable BagTableColumns columns;
  private int recordSize;
  private int width;

  /** Whether a record holds all the samples of a channel, and not one sample of each channel. */
  private boolean series;

  /** With a {@code rate} in Hz the bags are signals, and {@code names} those of the channels. */
  public WritableBags(
      RecordReader reader, List<String> roles, List<String> names, OptionalDouble rate) {
    this.reader = reader;
    this.roles = roles;
    this.names = names;
    this.rate = rate;
    source =
        reader.getClass().getSimpleName().isEmpty()
            ? "the reader"
            : reader.getClass().getSimpleName();
    width = names.size();
  }

  /** The bags of the reader's records. */
  public Dataset readRecords() {
    boolean grouped = roles.stream().anyMatch(role -> role.strip().equalsIgnoreCase("bag"));
    if (!grouped && reader instanceof SequenceRecordReader) {
      throw new BadInputException(
          source + ": without a 'bag' column each step would be a bag; use fromSequences");
    }
    series = rate.isPresent() && !grouped;
    if (series && names.size() > 1) {
      throw new BadInputException(
          source + ": without a 'bag' column a record is one channel; found the names " + names);
    }
    for (long number = 1; reader.hasNext(); number++) {
      add(reader.next(), number, "record " + number);
    }
    return dataset();
  }

  /** The bags of the sequences of the reader, which must have such. */
  public Dataset readSequences() {
    for (long number = 1; reader.hasNext(); number++) {
      int step = 0;
      String id = "";
      for (List<Writable> record : ((SequenceRecordReader) reader).sequenceRecord()) {
        String place = "sequence " + number + ", step " + ++step;
        String found = add(record, number, place);
        if (step == 1 ? collector.size() != number : !found.equals(id)) {
          throw new BadInputException(
              "%s: %s: expected one bag to each sequence, found bag %s"
                  .formatted(source, place, Table.show(found)));
        }
        id = found;
      }
      if (step == 0) {
        throw new BadInputException(source + ": sequence " + number + " is empty");
      }
    }
    return dataset();
  }

  /** Adds a record to its bag, or to bag {@code number} if no column names one; returns the id. */
  private String add(List<Writable> record, long number, String place) {
    try {
      if (columns == null) {
        columns = BagTableColumns.listed("columns", roles, record.size());
        recordSize = record.size();
      } else if (record.size() != recordSize) {
        throw new BadInputException("expected " + recordSize + " columns, found " + record.size());
      }
      String id = columns.bag() < 0 ? Long.toString(number) : text(record, columns.bag());
      if (id.isEmpty()) {
        throw new BadInputException("expected the name of a bag, found nothing");
      }
      double[] values =
          Arrays.stream(columns.others())
              .boxed()
              .flatMapToDouble(c -> numbers(record.get(c), c))
              .map(value -> Double.isFinite(value) ? value : Double.NaN)
              .toArray();
      width = width == 0 || series ? values.length : width;
      if (values.length != width || width == 0) {
        throw new BadInputException(
            "expected " + Math.max(1, width) + " values, found " + values.length);
      }
      collector.add(id, label(record, columns.label()), text(record, columns.subject()), values);
      return id;
    } catch (BadInputException e) {
      throw new BadInputException(source + ": " + place + ": " + e.getMessage(), e);
    }
  }

  private String label(List<Writable> record, int column) {
    Writable cell = column < 0 ? null : record.get(column);
    if (cell instanceof NDArrayWritable) {
      throw new BadInputException("expected a label's name or index, found an array");
    }
    List<String> classes =
        cell instanceof IntWritable || cell instanceof LongWritable ? classes() : List.of();
    if (cell == null || classes.isEmpty()) {
      return text(record, column);
    } else if (cell.toLong() < 0 || cell.toLong() >= classes.size()) {
      throw new BadInputException(
          "expected an index into the labels " + classes + ", found " + cell);
    }
    return classes.get(cell.toInt());
  }

  private List<String> classes() {
    try {
      return Objects.requireNonNullElse(reader.getLabels(), List.of());
    } catch (UnsupportedOperationException hasNone) {
      return List.of();
    }
  }

  private static String text(List<Writable> record, int column) {
    Writable cell = column < 0 ? null : record.get(column);
    return cell == null || cell instanceof NullWritable ? "" : cell.toString().strip();
  }

  private static DoubleStream numbers(@Nullable Writable cell, int column) {
    if (cell == null || cell instanceof NullWritable) {
      return DoubleStream.of(Double.NaN);
    }
    String found;
    if (cell instanceof NDArrayWritable writable) {
      INDArray array = writable.get();
      // The axes of a matrix could be channels, samples or instances, in any order.
      if (Arrays.stream(array.shape()).filter(size -> size > 1).count() <= 1) {
        return Arrays.stream(array.dup('c').reshape(array.length()).toDoubleVector());
      }
      found = "an array of shape " + Arrays.toString(array.shape());
    } else if (cell instanceof Text) {
      String text = cell.toString().strip();
      double value = NumberParser.POINT.parse(text);
      if (!Double.isNaN(value) || NumberParser.isMissing(text)) {
        return DoubleStream.of(value);
      }
      found = Table.show(text);
    } else {
      try {
        return DoubleStream.of(cell.toDouble());
      } catch (UnsupportedOperationException noNumber) {
        found = "a " + cell.getClass().getSimpleName();
      }
    }
    throw new BadInputException(
        "column " + (column + 1) + ": expected a number or a vector, found " + found);
  }

  private Dataset dataset() {
    List<Bag> bags = new ArrayList<>(collector.bags(rate.isPresent() ? List.of() : names));
    if (rate.isPresent()) {
      bags.replaceAll(bag -> bag.withContent(Segment.of(signal(bag))));
    }
    return Dataset.of(source, LabelSpellings.apply(source, bags, false));
  }

  private Recording signal(Bag bag) {
    double[][] rows = bag.features().rows();
    double[][] samples =
        series
            ? rows
            : IntStream.range(0, width)
                .mapToObj(c -> Arrays.stream(rows).mapToDouble(row -> row[c]).toArray())
                .toArray(double[][]::new);
    List<Channel> channels = new ArrayList<>();
    for (int c = 0; c < samples.length; c++) {
      String name = names.isEmpty() ? ChannelNames.unnamed(c) : names.get(c);
      channels.add(new Channel(name, "", rate.orElseThrow(), samples[c].length));
    }
    return Recording.of(source + ", bag " + bag.id(), channels, samples);
  }
}

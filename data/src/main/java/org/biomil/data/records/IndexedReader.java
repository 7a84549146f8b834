package org.biomil.data.records;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.LongFunction;
import org.biomil.data.BadInputException;
import org.datavec.api.conf.Configuration;
import org.datavec.api.records.Record;
import org.datavec.api.records.SequenceRecord;
import org.datavec.api.records.metadata.RecordMetaData;
import org.datavec.api.records.reader.BaseRecordReader;
import org.datavec.api.records.reader.SequenceRecordReader;
import org.datavec.api.split.InputSplit;
import org.datavec.api.writable.Writable;
import org.jspecify.annotations.Nullable;

/**
 * DataVec's reader protocol over local files whose sequences can be fetched by number. A record is
 * one step of a sequence.
 */
abstract class IndexedReader extends BaseRecordReader implements SequenceRecordReader {
  private static final long serialVersionUID = 1;

  private Configuration conf = new Configuration();
  private URI[] files = {};
  private int file;
  private long sequence;
  private int step;
  private transient @Nullable Sequences opened;
  private transient @Nullable List<List<Writable>> steps;

  /** The sequences of one file, none of them empty. */
  record Sequences(long count, LongFunction<List<List<Writable>>> get) {}

  private record Place(URI uri, long sequence, int step, Class<?> reader)
      implements RecordMetaData {
    @Override
    public String getLocation() {
      return uri + ", sequence " + sequence + ", step " + step;
    }

    @Override
    public URI getURI() {
      return uri;
    }

    @Override
    public Class<?> getReaderClass() {
      return reader;
    }
  }

  abstract Sequences open(Path file);

  /** The files to read, of those that a split lists. */
  List<Path> select(List<Path> listed) {
    return listed;
  }

  @Override
  public void initialize(InputSplit split) throws IOException, InterruptedException {
    super.initialize(split);
    List<Path> listed = new ArrayList<>();
    split.locationsIterator().forEachRemaining(uri -> listed.add(path(uri)));
    files = select(listed).stream().map(Path::toUri).toArray(URI[]::new);
    reset();
  }

  @Override
  public void initialize(Configuration conf, InputSplit split)
      throws IOException, InterruptedException {
    this.conf = conf;
    initialize(split);
  }

  @Override
  public boolean hasNext() {
    while (file < files.length && sequence >= opened().count()) {
      file++;
      sequence = 0;
      opened = null;
    }
    return file < files.length;
  }

  @Override
  public List<Writable> next() {
    return nextRecord().getRecord();
  }

  @Override
  public Record nextRecord() {
    Place place = place();
    List<List<Writable>> all = steps();
    List<Writable> values = all.get(step++);
    if (step == all.size()) {
      endSequence();
    }
    invokeListeners(values);
    return new org.datavec.api.records.impl.Record(values, place);
  }

  @Override
  public List<List<Writable>> sequenceRecord() {
    return nextSequence().getSequenceRecord();
  }

  /** The first sequence of the local file at {@code uri}, which is read in place of the stream. */
  @Override
  public List<List<Writable>> sequenceRecord(URI uri, DataInputStream stream) {
    return open(path(uri)).get().apply(0);
  }

  /** The first record of the local file at {@code uri}, which is read in place of the stream. */
  @Override
  public List<Writable> record(URI uri, DataInputStream stream) {
    return sequenceRecord(uri, stream).get(0);
  }

  @Override
  public SequenceRecord nextSequence() {
    Place place = place();
    List<List<Writable>> rest = rest(steps(), place);
    endSequence();
    invokeListeners(rest);
    return new org.datavec.api.records.impl.SequenceRecord(rest, place);
  }

  @Override
  public SequenceRecord loadSequenceFromMetaData(RecordMetaData metaData) {
    if (!(metaData instanceof Place place)) {
      throw new IllegalArgumentException("expected this reader's metadata, found " + metaData);
    }
    List<List<Writable>> all = open(path(place.uri())).get().apply(place.sequence());
    return new org.datavec.api.records.impl.SequenceRecord(rest(all, place), place);
  }

  @Override
  public List<SequenceRecord> loadSequenceFromMetaData(List<RecordMetaData> metaData) {
    return metaData.stream().map(this::loadSequenceFromMetaData).toList();
  }

  @Override
  public Record loadFromMetaData(RecordMetaData metaData) {
    List<Writable> values = loadSequenceFromMetaData(metaData).getTimeStep(0);
    return new org.datavec.api.records.impl.Record(values, metaData);
  }

  @Override
  public List<Record> loadFromMetaData(List<RecordMetaData> metaData) {
    return metaData.stream().map(this::loadFromMetaData).toList();
  }

  /** Null, which is how DataVec says that there are no class names. */
  @Override
  public @Nullable List<String> getLabels() {
    return null;
  }

  @Override
  public void reset() {
    endSequence();
    file = 0;
    sequence = 0;
    opened = null;
  }

  @Override
  public boolean resetSupported() {
    return true;
  }

  @Override
  public void close() {
    opened = null;
    steps = null;
  }

  @Override
  public void setConf(Configuration conf) {
    this.conf = conf;
  }

  @Override
  public Configuration getConf() {
    return conf;
  }

  private static Path path(URI uri) {
    if (!"file".equals(uri.getScheme())) {
      throw new BadInputException("expected a local file, found " + uri);
    }
    return Path.of(uri);
  }

  private static List<List<Writable>> rest(List<List<Writable>> all, Place place) {
    return new ArrayList<>(all.subList(place.step(), all.size()));
  }

  private Place place() {
    if (!hasNext()) {
      throw new NoSuchElementException("all files have been read");
    }
    return new Place(files[file], sequence, step, getClass());
  }

  private Sequences opened() {
    if (opened == null) {
      opened = open(path(files[file]));
    }
    return opened;
  }

  private List<List<Writable>> steps() {
    if (steps == null) {
      steps = opened().get().apply(sequence);
    }
    return steps;
  }

  private void endSequence() {
    sequence++;
    step = 0;
    steps = null;
  }
}

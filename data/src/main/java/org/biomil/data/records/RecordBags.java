package org.biomil.data.records;

import java.util.List;
import java.util.Set;
import org.biomil.data.BadInputException;
import org.biomil.data.Dataset;
import org.biomil.data.ReadOptions;
import org.biomil.data.internal.bags.WritableBags;
import org.datavec.api.records.reader.RecordReader;
import org.datavec.api.records.reader.SequenceRecordReader;

/**
 * Makes a {@link Dataset} from any DataVec reader. Immutable.
 *
 * <pre>{@code
 * Dataset muscles = RecordBags.columns("bag", "label").fromRecords(csvReader);
 * Dataset strips = RecordBags.columns("...", "label").sampledAt(360).fromSequences(sequenceReader);
 * }</pre>
 *
 * <p>The reader must be initialised. It is read to its end, into memory, and left open. A value is
 * a number, its text, or an array of numbers; null, empty text, NaN and NA are missing. A label
 * that is an integer is an index into the reader's {@code getLabels()}, if it has any.
 */
public final class RecordBags {
  private final List<String> roles;
  private final List<String> names;
  private final ReadOptions options;

  private RecordBags(List<String> roles, List<String> names, ReadOptions options) {
    this.roles = roles;
    this.names = names;
    this.options = options;
  }

  /**
   * Bags of unnamed features, from records whose columns have these roles.
   *
   * @param roles any of {@code bag}, {@code label}, {@code subject} and {@code skip}, and {@code
   *     ...} for all the values between; if that is left out, the values come last
   */
  public static RecordBags columns(String... roles) {
    return new RecordBags(List.of(roles), List.of(), ReadOptions.none());
  }

  /**
   * A copy that names the features, or the channels, which are otherwise {@code ch1}, {@code ch2}.
   */
  public RecordBags named(String... names) {
    if (Set.copyOf(List.of(names)).size() < names.length) {
      throw new BadInputException("a name is given twice in " + List.of(names));
    }
    return new RecordBags(roles, List.of(names), options);
  }

  /** A copy that makes signals of this many samples per second, in place of bags of features. */
  public RecordBags sampledAt(double hertz) {
    return new RecordBags(roles, names, options.withRate(hertz));
  }

  /**
   * The bags that the {@code bag} column names, in order of first appearance. A record is an
   * instance, or an instant with a value for each channel. Without that column each record is a
   * bag, numbered from 1: one instance, or all the samples of one channel.
   *
   * @throws BadInputException if a record does not fit, or those of one bag differ in their labels
   */
  public Dataset fromRecords(RecordReader reader) {
    return new WritableBags(reader, roles, names, options.rate()).readRecords();
  }

  /**
   * One bag for each sequence, {@code [instance][feature]} or {@code [sample][channel]}. Its label
   * and subject may stand on any of its steps. Without a {@code bag} column, ids count from 1.
   *
   * @throws BadInputException if a step does not fit, or those of one bag differ in their labels
   */
  public Dataset fromSequences(SequenceRecordReader reader) {
    return new WritableBags(reader, roles, names, options.rate()).readSequences();
  }
}

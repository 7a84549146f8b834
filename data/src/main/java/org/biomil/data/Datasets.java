package org.biomil.data;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.data.internal.bags.ClassChoice;
import org.biomil.data.internal.bags.DatasetFormat;
import org.biomil.data.internal.bags.RecordingNames;
import org.biomil.data.internal.beats.ReferenceChannel;

/**
 * Reads data sets. The format is recognised from the content:
 *
 * <ul>
 *   <li>a <em>manifest</em> has a {@code file} column, and optionally {@code label}, {@code
 *       subject}, {@code start}, {@code end}, {@code id} and {@code beats}; each row is a bag;
 *   <li>a <em>bag table</em> has a {@code bag} column, optionally {@code label} and {@code
 *       subject}, and features; each row is an instance;
 *   <li>the UCR archive's {@code .tsv} and {@code .ts} files hold one series to a line;
 *   <li>a folder holds a folder of recordings for each class;
 *   <li>UCI {@code .data}, Weka's relational ARFF and MATLAB files hold bags of features.
 * </ul>
 *
 * <p>Tables may be delimited text in any common encoding, or {@code .xlsx}.
 */
public final class Datasets {
  private Datasets() {}

  /**
   * The bags of a file that describes itself, in its order. Signals are read on demand.
   *
   * @throws BadInputException if it, or a file that it lists, is missing, damaged or ambiguous
   */
  public static Dataset read(Path file) {
    return read(file, ReadOptions.none());
  }

  /**
   * Reads a file, taking from {@code options} what it and the recordings it lists do not state.
   *
   * @throws BadInputException if it, or a file that it lists, is missing, damaged or ambiguous
   */
  public static Dataset read(Path file, ReadOptions options) {
    return Dataset.of(file.toString(), DatasetFormat.read(file, options));
  }

  /**
   * {@code data} with the beats of an ECG or pulse-wave channel as its reference. The channel
   * itself is left out, so that no model can read it.
   *
   * @throws BadInputException if a recording lacks the channel or has no other
   */
  public static Dataset withReference(Dataset data, String channel) {
    return Dataset.of(data.name(), ReferenceChannel.apply(data.bags(), channel));
  }

  /**
   * {@code data} with chosen classes. A bag with none of them is left out, or is labelled {@code
   * none} if the data is multi-label or only one class is chosen.
   *
   * @param rule classes with commas between them. {@code A+O} merges two labels, {@code NAME=A+O}
   *     also names them, {@code *} keeps all others, and {@code NAME=*} labels the remaining bags.
   *     {@code FILE:COLUMN} takes each label's class from a table.
   * @throws BadInputException if the rule is malformed, or no bag has any of its labels
   */
  public static Dataset withClasses(Dataset data, String rule) {
    return Dataset.of(data.name(), ClassChoice.apply(rule, data.name(), data.bags()));
  }

  /**
   * One unlabelled bag for each whole recording. Its id is the file's name without the extension,
   * with the folder in front or a number behind where names would repeat.
   */
  public static Dataset ofRecordings(List<Path> files, ReadOptions options) {
    List<Recording> recordings =
        files.stream()
            .map(f -> Recordings.open(DatasetFormat.requireRecording(f), options))
            .toList();
    List<String> ids = RecordingNames.of(recordings);
    return Dataset.of(
        files.size() == 1 ? files.get(0).toString() : files.size() + " recordings",
        IntStream.range(0, ids.size())
            .mapToObj(i -> Bag.of(ids.get(i), Segment.of(recordings.get(i))))
            .toList());
  }
}

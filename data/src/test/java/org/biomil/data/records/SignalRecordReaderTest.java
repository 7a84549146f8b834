package org.biomil.data.records;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.biomil.data.Annotation;
import org.biomil.data.Channel;
import org.biomil.data.Signals;
import org.biomil.data.internal.wfdb.WfdbWriter;
import org.datavec.api.records.Record;
import org.datavec.api.records.SequenceRecord;
import org.datavec.api.split.FileSplit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SignalRecordReaderTest {
  @TempDir Path folder;

  @BeforeEach
  void writeRecord() {
    WfdbWriter.write(
        folder.resolve("r"),
        List.of(new Channel("a", "mV", 2, 5), new Channel("b", "mV", 2, 5)),
        new double[][] {{1, 2, 3, 4, 5}, {6, 7, 8, 9, 10}},
        List.of());
    WfdbWriter.writeAnnotations(folder.resolve("r.atr"), 2, List.of(new Annotation(1.5, 0, "V")));
  }

  @Test
  void aBrainVisionFolderIsOneRecordingAndOptionsReachATable(@TempDir Path files) throws Exception {
    Signals.write(
        files.resolve("a.vhdr"),
        "[Common Infos]\nDataFile=a.eeg\nNumberOfChannels=1\nSamplingInterval=4000\n");
    Signals.write(files.resolve("a.eeg"), new byte[6]);
    Signals.write(files.resolve("b.csv"), "250\n4\n1\n");
    SignalRecordReader reader =
        new SignalRecordReader().withOptions(Signals.AT_100_HZ.withSkipRows(1));
    reader.initialize(new FileSplit(files.toFile()));
    assertThat(List.of(reader.sequenceRecord().size(), reader.sequenceRecord().size()))
        .containsExactlyInAnyOrder(3, 2);
    assertThat(reader.hasNext()).isFalse();
  }

  @Test
  void aFolderGivesEachSampleOfEachRecordOnce() throws Exception {
    Signals.write(folder.resolve("r.csv"), "x,y\n-1,-2\n");
    SignalRecordReader reader = new SignalRecordReader().withRate(2);
    reader.initialize(new FileSplit(folder.toFile()));
    List<String> rows = new ArrayList<>();
    while (reader.hasNext()) {
      Record record = reader.nextRecord();
      assertThat(reader.loadFromMetaData(record.getMetaData()).getRecord())
          .isEqualTo(record.getRecord());
      rows.add(record.getRecord().toString());
    }
    assertThat(rows)
        .hasSize(6)
        .contains("[-1.0, -2.0]")
        .containsSequence("[4.0, 9.0]", "[5.0, 10.0]");
  }

  @Test
  void windowsAreSequences() throws Exception {
    SignalRecordReader reader = new SignalRecordReader().withChannels("b").withWindow(1);
    reader.initialize(new FileSplit(folder.resolve("r.hea").toFile()));
    assertThat(reader.sequenceRecord()).hasToString("[[6.0], [7.0]]");
    SequenceRecord second = reader.nextSequence();
    assertThat(reader.hasNext()).isFalse();
    assertThat(reader.loadSequenceFromMetaData(second.getMetaData()).getSequenceRecord())
        .hasToString("[[8.0], [9.0]]");
    reader.reset();
    assertThat(reader.next()).hasToString("[6.0]");
  }

  @Test
  void annotationsAreRecords() throws Exception {
    AnnotationRecordReader reader = new AnnotationRecordReader();
    reader.initialize(new FileSplit(folder.resolve("r.atr").toFile()));
    assertThat(reader.next()).hasToString("[1.5, 0.0, V]");
    assertThat(reader.hasNext()).isFalse();
  }
}

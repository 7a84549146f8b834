package org.biomil.data.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.datavec.api.records.reader.RecordReader;
import org.datavec.api.records.reader.impl.collection.CollectionRecordReader;
import org.datavec.api.records.reader.impl.collection.CollectionSequenceRecordReader;
import org.datavec.api.records.reader.impl.csv.CSVRecordReader;
import org.datavec.api.records.reader.impl.csv.CSVSequenceRecordReader;
import org.datavec.api.split.FileSplit;
import org.datavec.api.writable.IntWritable;
import org.datavec.api.writable.NDArrayWritable;
import org.datavec.api.writable.Text;
import org.datavec.api.writable.Writable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.factory.Nd4j;

class RecordBagsTest {
  @TempDir Path folder;

  private <R extends RecordReader> R reading(R reader, String text) throws Exception {
    reader.initialize(new FileSplit(Files.writeString(folder.resolve("in.csv"), text).toFile()));
    return reader;
  }

  @Test
  void recordsAreInstancesOfTheirBags() throws Exception {
    RecordReader reader =
        reading(new CSVRecordReader(), "m1,ann,1,2,ill\nm2,bob,3,NA,well\nm1,ann,5,6,ill\n");
    List<Bag> bags =
        RecordBags.columns("bag", "subject", "...", "label")
            .named("size", "turns")
            .fromRecords(reader)
            .bags();
    assertThat(bags).extracting(Bag::id).containsExactly("m1", "m2");
    assertThat(bags.get(0).features().rows()).isDeepEqualTo(new double[][] {{1, 2}, {5, 6}});
    assertThat(bags.get(0).features().names()).containsExactly("size", "turns");
    assertThat(bags.get(1).features().rows()[0][1]).isNaN();
    assertThat(bags.get(1).label()).contains("well");
    assertThat(bags.get(1).subject()).contains("bob");
  }

  @Test
  void aSequenceIsASignal() throws Exception {
    CSVSequenceRecordReader reader =
        reading(new CSVSequenceRecordReader(), ",1,10\n,2,20\nV,3,30\n");
    Bag bag =
        RecordBags.columns("label")
            .named("I", "II")
            .sampledAt(100)
            .fromSequences(reader)
            .bags()
            .get(0);
    Recording signal = bag.segment().recording();
    assertThat(signal.channels())
        .containsExactly(new Channel("I", "", 100, 3), new Channel("II", "", 100, 3));
    assertThat(signal.read(1, 0, 3)).containsExactly(10, 20, 30);
    assertThat(bag.label()).contains("V");
    assertThatThrownBy(() -> RecordBags.columns().fromRecords(reader))
        .hasMessageContaining("use fromSequences");
  }

  @Test
  void withoutABagColumnARecordIsASeries() {
    List<List<Writable>> records =
        List.of(
            List.of(new IntWritable(7), new NDArrayWritable(Nd4j.createFromArray(1f, 2f, 3f))),
            List.of(new IntWritable(0), new NDArrayWritable(Nd4j.createFromArray(4f, 5f))));
    Dataset data =
        RecordBags.columns("label").sampledAt(2).fromRecords(new CollectionRecordReader(records));
    assertThat(data.bags()).extracting(bag -> bag.label().orElseThrow()).containsExactly("7", "0");
    assertThat(data.bags()).extracting(bag -> bag.segment().duration()).containsExactly(1.5, 1.0);
    assertThat(data.bags().get(1).segment().recording().read(0, 0, 2)).containsExactly(4, 5);
  }

  @Test
  void indicesOfLabelsBecomeTheirNames() throws Exception {
    DatasetRecordReader reader =
        reading(new DatasetRecordReader(), "bag,label,x\na,well,1\na,well,2\nb,ill,3\n");
    List<Bag> bags = RecordBags.columns("...", "label").fromSequences(reader).bags();
    assertThat(bags).extracting(bag -> bag.label().orElseThrow()).containsExactly("well", "ill");
    assertThat(bags.get(0).features().rows()).isDeepEqualTo(new double[][] {{1}, {2}});
  }

  @Test
  void twoSequencesAreNeverJoined() {
    List<List<Writable>> steps = List.of(List.of(new Text("a"), new IntWritable(1)));
    assertThatThrownBy(
            () ->
                RecordBags.columns("bag")
                    .fromSequences(new CollectionSequenceRecordReader(List.of(steps, steps))))
        .hasMessageContaining("sequence 2, step 1: expected one bag to each sequence");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "bag,label,x;a,1,2 | record 1: column 3: expected a number or a vector, found 'x'",
        "a,1,2;a,1,2,3 | record 2: expected 3 columns, found 4",
        "a,1,2;a,0,2 | record 2: bag 'a' has conflicting labels",
        ",1,2 | record 1: expected the name of a bag",
        "a,1 | expected features beside"
      })
  void aRecordThatDoesNotFitIsNamed(String lines, String message) throws Exception {
    RecordReader reader = reading(new CSVRecordReader(), lines.replace(';', '\n'));
    assertThatThrownBy(() -> RecordBags.columns("bag", "label").fromRecords(reader))
        .hasMessageContainingAll("CSVRecordReader", message);
  }
}

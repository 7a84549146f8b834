package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.biomil.data.internal.wfdb.WfdbAnnotations;
import org.biomil.data.internal.wfdb.WfdbWriter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManifestTest {
  @TempDir Path folder;

  /** Writes a flat record at 10 Hz, with an annotation file if there are any marks. */
  static Path record(Path path, int seconds, Annotation... marks) {
    Path header =
        WfdbWriter.write(
            path,
            List.of(new Channel("II", "mV", 10, 10L * seconds)),
            new double[1][10 * seconds],
            List.of());
    if (marks.length > 0) {
      WfdbWriter.writeAnnotations(
          WfdbAnnotations.fileOf(Recordings.open(header), "atr"), 10, List.of(marks));
    }
    return header;
  }

  @BeforeEach
  void writeRecords() {
    record(
        folder.resolve("ecg/a"),
        20,
        new Annotation(1, 0, "N"),
        new Annotation(2, 0, "~"),
        new Annotation(12, 0, "V"));
    record(folder.resolve("ecg/b"), 30);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "file,label,subject,start,end\n,-,,[s],[s]\necg/a.hea,1,p,2.5,10\necg/b,0,q,,\n",
        "File ; Label;Patient ID;Start (s);End (s)\r\necg\\a;+1;p;2,5;10\r\n\r\n.\\ECG\\B.hea;0.0;q\r\n",
        "File:,study 4\n\nend,start,subject,label,file\n0:00:10,0:00:02.5,p,1.,ecg/a\nNA,0,q,0,ecg/b",
        ",path,class,subject,onset,duration,age\n0,C:\\x\\ecg\\a,1,p,2.5,7.5,70\n1,C:\\x\\ecg\\b,0,q,,,8",
        "file,label,subject,start,end\necg/a,1,p,2.5,10\nfile,label,subject,start,end\necg/b,0,q,0,30.004"
      })
  void readsTheSameBagsHoweverTheyAreListed(String text) throws IOException {
    assertThat(read(text).bags())
        .extracting(
            bag ->
                "%s %s %s %s %s %s"
                    .formatted(
                        bag.id(),
                        Path.of(bag.segment().recording().name()).getFileName(),
                        bag.label().orElseThrow(),
                        bag.subject().orElseThrow(),
                        bag.segment().start(),
                        bag.segment().end()))
        .containsExactly("1 a.hea 1 p 2.5 10.0", "2 b.hea 0 q 0.0 30.0");
  }

  @Test
  void opensEachFileOnceAndLeavesTheRestUnset() throws IOException {
    List<Bag> bags = read("file\necg/a\necg/a\n").bags();
    assertThat(bags.get(0).segment().recording()).isSameAs(bags.get(1).segment().recording());
    assertThat(bags.get(0).label()).isEmpty();
    assertThat(bags.get(0).subject()).isEmpty();
    assertThat(bags.get(0).beats()).isEmpty();
  }

  @Test
  void attachesBeatsFromAnnotationFilesAndTables() throws IOException {
    Path times = Files.writeString(folder.resolve("b.csv"), "not read yet");
    List<Bag> bags = read("file,end,beats\necg/a,10,ecg/a.atr\necg/b,10,b.csv\n").bags();
    Files.writeString(times, "Label;Time (s)\nV;4,5\nN;0,25\nN;10\n");
    assertThat(bags.get(0).beats()).contains(List.of(new Annotation(1, 0, "N")));
    assertThat(bags.get(1).beats())
        .contains(List.of(new Annotation(0.25, 0, "N"), new Annotation(4.5, 0, "V")));
  }

  @Test
  void refusesBeatsGivenAsSampleNumbers() throws IOException {
    Files.writeString(folder.resolve("b.csv"), "18\n370\n662\n");
    Bag bag = read("file,beats\necg/b,b.csv\n").bags().get(0);
    assertThatThrownBy(bag::beats).hasMessageContainingAll("b.csv", "expected times in seconds");
  }

  @Test
  void namesThePlaceAndCauseOfEachFault() {
    assertRefused("file\necg/a\necg/c\n", "line 3: no such file: ecg/c");
    assertRefused("file,beats\necg/b,ecg/b.atr\n", "line 2: no such file: ecg/b.atr");
    assertRefused("file,start,end\necg/a,0,3600\n", "lasts 20.0 s");
    assertRefused("file,start,end\necg/a,5,5\n", "start < end");
    assertRefused("file,start,end\necg/a,0:05,0:10\n", "column 2: expected seconds or h:mm:ss");
    assertRefused("file,start_ms\necg/a,5\n", "'start' and 'end' in seconds");
    assertRefused("file,start,end\necg/a,0,5,10,5\n", "line 2: expected 3 cells, found 5");
    assertRefused("file,id\necg/a,x\necg/b,x\n", "line 3: the id 'x' is already used on line 2");
    assertRefused("file,label,Label\necg/a,1,0\n", "columns 2 and 3 are both 'label'");
    assertRefused("file\nC:\\p1\\ecg\\a\nC:\\p2\\ecg\\a\n", "use relative paths");
    assertRefused("file,label\n", "holds no bags");
    assertRefused("name,label\necg/a,1\n", "a 'file' column");
  }

  @Test
  void givesWholeRecordingsDistinctIds() {
    Path other = record(folder.resolve("more/a"), 5);
    Path b = folder.resolve("ecg/b.hea");
    Dataset data =
        Datasets.ofRecordings(List.of(folder.resolve("ecg/a"), other, b, b), ReadOptions.none());
    assertThat(data.bags()).extracting(Bag::id).containsExactly("ecg/a", "more/a", "b", "b-2");
    assertThat(data.bags().get(1).segment().duration()).isEqualTo(5);
  }

  private Dataset read(String text) throws IOException {
    return Datasets.read(Files.writeString(folder.resolve("m.csv"), text));
  }

  private void assertRefused(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("m.csv", message);
  }
}

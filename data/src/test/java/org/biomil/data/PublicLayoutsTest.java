package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.biomil.data.EpisodesTest.labels;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.biomil.data.internal.bags.DatasetFormat;
import org.biomil.data.internal.messages.Warnings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Manifests, headers and folders as public data sets lay them out. */
class PublicLayoutsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"", "file,label"})
  void aListWithoutAHeaderKeepsItsFirstRow(String columns) throws IOException {
    List.of("A00/A1", "A00/A2", "A01/A3")
        .forEach(name -> ManifestTest.record(folder.resolve(name), 1));
    Path list = write("REFERENCE.csv", "A00/A1,N\nA00/A2,~\nA01/A3,N\n");
    assertThat(DatasetFormat.recognises(list, columns(columns))).isTrue();
    assertThat(labels(Datasets.read(list, columns(columns)).bags())).isEqualTo("N ~ N");
    assertThatThrownBy(() -> Datasets.read(folder)).hasMessageContaining("holds REFERENCE.csv");
    write("REFERENCE.csv", "A00/A9,O\nA00/A2,~\nA01/A3,N\n");
    assertThatThrownBy(() -> Datasets.read(list, columns(columns)))
        .hasMessageContaining("line 1: no such file: A00/A9");
  }

  @Test
  void anyColumnCanBeNamedForARole() throws IOException {
    List.of("low/1", "low/2").forEach(name -> ManifestTest.record(folder.resolve(name), 1));
    Path table =
        write(
            "database.csv",
            """
            ecg_id,person,label,scp_codes,filename_lr,filename_hr
            7,101.0,x,"{'NORM': 100.0, 'SR': 0.0}",low/1,high/1
            9,101.0,y,{'AFLT': 100.0},low/2,high/2
            """);
    List<Bag> bags =
        Datasets.read(table, columns("file=filename_lr,label=scp_codes,subject=Person,id=ecg_id"))
            .bags();
    assertThat(labels(bags)).isEqualTo("NORM|SR AFLT");
    assertThat(bags).extracting(Bag::id).containsExactly("7", "9");
    assertThat(bags).allMatch(bag -> bag.subject().orElseThrow().equals("101.0"));
    assertThat(labels(Datasets.read(table, columns("id,skip,label,skip,file")).bags()))
        .isEqualTo("x y");
    assertThat(DatasetFormat.recognises(table, ReadOptions.none())).isTrue();
    assertThatThrownBy(() -> Datasets.read(table))
        .hasMessageContaining("--columns file=filename_lr,");
    assertThatThrownBy(() -> Datasets.read(table, columns("file=filename_lr,label=scp_code")))
        .hasMessageContaining("did you mean 'scp_codes'");
  }

  @Test
  void theColumnsOfABagTableCanBeNamedToo() throws IOException {
    Path table = write("units.csv", "x,muscle,finding\n1,a,ill\n2,a,ill\n3,b,well\n");
    List<Bag> bags = Datasets.read(table, columns("bag=muscle,label=finding")).bags();
    assertThat(labels(bags)).isEqualTo("ill well");
    assertThat(bags.get(0).features().names()).containsExactly("x");
  }

  @Test
  void aRateColumnServesFilesThatStateNoneAndExtensionsMayBeLeftOut() throws IOException {
    write("a.csv", "ecg\n1\n2\n3\n4\n");
    write("b.txt", "ecg\n1\n2\n3\n4\n");
    ManifestTest.record(folder.resolve("c"), 1);
    Path manifest = write("m.csv", "file,Sampling rate (Hz)\na,2\nb.txt,8 Hz\nc,72\n");
    assertThat(Datasets.read(manifest).bags())
        .extracting(bag -> bag.segment().duration())
        .containsExactly(2.0, 0.5, 1.0);
    assertThat(Warnings.said()).anyMatch(w -> w.contains("not using the rate of 72.0 Hz for c"));
  }

  @Test
  void diagnosesComeFromHeadersAndNotFromTheirFolders() throws IOException {
    List<String> comments =
        List.of("#Dx: 164889003,59118001", "# Dx: 1,20", "#Dx: 164889003", "#Dx: Unknown");
    for (int i = 0; i < comments.size(); i++) {
      Path header = ManifestTest.record(folder.resolve("training/g" + i / 2 + "/E" + i), 2);
      Files.writeString(header, "#Age: 50\n" + comments.get(i) + "\n", StandardOpenOption.APPEND);
    }
    Path training = folder.resolve("training");
    assertThat(labels(Datasets.read(training).bags()))
        .isEqualTo("164889003|59118001 1|20 164889003 ?");
    List<Bag> bags =
        Windows.whole()
            .labelFrom("hea:Dx")
            .classes("AF=164889003")
            .write(List.of(training), folder.resolve("m.csv"))
            .bags();
    assertThat(labels(bags)).isEqualTo("AF none AF ?");
    assertThat(bags.get(1).id()).isEqualTo("E1");
    assertThat(bags.get(1).segment().duration()).isEqualTo(2);
    assertThatThrownBy(
            () ->
                Windows.whole()
                    .labelFrom("hea:Rx")
                    .write(List.of(training), folder.resolve("m.csv")))
        .hasMessageContainingAll("gives nothing for 4 of 4", "Age: 50");
  }

  @Test
  void foldersAreNamedForClassesAndMayHoldSubjects() throws IOException {
    ManifestTest.record(folder.resolve("d/ill/anna/1"), 1, new Annotation(0.5, 0, "V"));
    EdfBytes.signal(folder.resolve("d/ill/anna/2.edf"), 4);
    write("d/well/ben/1.csv", "time,x\n0,1\n1,2\n");
    write("d/well/README.txt", "About these\n");
    write("d/well/ben/._1.csv", "\0\5");
    List<Bag> bags = Datasets.read(folder.resolve("d")).bags();
    assertThat(labels(bags)).isEqualTo("ill ill well");
    assertThat(bags)
        .extracting(bag -> bag.subject().orElseThrow())
        .containsExactly("anna", "anna", "ben");

    write("d/well/anna/3.csv", "time,x\n0,1\n1,2\n");
    assertThatThrownBy(() -> Datasets.read(folder.resolve("d")))
        .hasMessageContaining("either level may be the classes");
    Windows windows = Windows.whole().labelFrom("folder:2").subjectFrom("folder");
    bags = windows.write(List.of(folder.resolve("d")), folder.resolve("m.csv")).bags();
    assertThat(labels(bags)).isEqualTo("ill ill well well");
    assertThat(bags.get(2).subject()).contains("anna");
  }

  @Test
  void samplesThatSpellTheNamesOfOtherFilesAreStillSamples() throws IOException {
    for (int i = 1; i <= 4; i++) {
      write("d/a/" + i + ".txt", "1\n2\n3\n4\n");
    }
    assertThat(DatasetFormat.recognises(folder.resolve("d/a/1.txt"), ReadOptions.none())).isFalse();
    assertThat(Datasets.read(folder.resolve("d"), ReadOptions.none().withRate(9)).size())
        .isEqualTo(4);
  }

  @Test
  void aSplitIsNoClassAndNamesMayHoldLabelAndSubject() throws IOException {
    write("d/train/p1_rest.csv", "time,x\n0,1\n1,2\n");
    write("d/test/p2_task.csv", "time,x\n0,1\n1,2\n");
    assertThatThrownBy(() -> Datasets.read(folder.resolve("d")))
        .hasMessageContaining("hardly a class");
    Windows windows = Windows.whole().labelFrom("name:_(.*)").subjectFrom("name:^[^_]+");
    List<Bag> bags = windows.write(List.of(folder.resolve("d")), folder.resolve("m.csv")).bags();
    assertThat(labels(bags)).isEqualTo("task rest");
    assertThat(bags.get(0).subject()).contains("p2");
  }

  private static ReadOptions columns(String roles) {
    return ReadOptions.none().withColumns(roles.isEmpty() ? List.of() : List.of(roles.split(",")));
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }
}

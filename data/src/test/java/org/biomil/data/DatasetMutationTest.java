package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import org.biomil.data.internal.bags.DatasetSummary;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.types.MatFile;

/** A damaged data set is read or refused, and never crashes its reader. */
@Tag("slow")
class DatasetMutationTest {
  private static final int MUTANTS = Integer.getInteger("biomil.mutants", 90);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "file,label,subject,start,end,id,beats\na,V,p,0,2.5,1,a.atr\na.hea,0,q,0:00:03,4,2,b.csv\n",
        "Title\nbag;label;subject;x;y\n\"a\";1;p;1,5;2\nb;0;q;3;-4e1\na;1;p;5;\n",
        "a,a1,1.5,2,1.\na,a2,5,?,1.\nb,b1,3,-4,0.\n",
        "a,N\na.hea,\"1,2,3\"\na,\"{'AF': 1}\"\n",
        "file,label,rate,episodes\na,\"['x', 'y']\",10,b.csv\na,[],10 Hz,a.atr\n",
        SeriesTest.TS,
        ArffTest.RELATIONAL
      })
  void text(String text) throws IOException {
    ManifestTest.record(folder.resolve("a"), 5, new Annotation(1, 0, "V"));
    Files.writeString(folder.resolve("b.csv"), "time\n3.5\n");
    Path file = Files.writeString(folder.resolve("data.txt"), text);
    assertThat(Mutations.run(file, MUTANTS, DatasetMutationTest::read)).isPositive();
  }

  @Test
  void seriesAndTablesOfClasses() throws IOException {
    Path series = Files.writeString(folder.resolve("A_TRAIN.tsv"), SeriesTest.ucr());
    assertThat(Mutations.run(series, MUTANTS, DatasetMutationTest::read)).isPositive();
    Dataset data = Datasets.read(series);
    Path classes = Files.writeString(folder.resolve("classes.csv"), "code,name\n1,a\n2,b\n");
    assertThat(Mutations.run(classes, MUTANTS, f -> Datasets.withClasses(data, f + ":name")))
        .isPositive();
  }

  @Test
  void beats() throws IOException {
    ManifestTest.record(folder.resolve("a"), 5);
    Path manifest = Files.writeString(folder.resolve("m.csv"), "file,beats\na,b.csv\n");
    Path beats = Files.writeString(folder.resolve("b.csv"), "time,label\n0.5,N\n0:00:01.5,V\n");
    assertThat(Mutations.run(beats, MUTANTS, file -> read(manifest))).isPositive();
  }

  @Test
  void matFiles() throws IOException {
    for (MatFile layout : MatBagsTest.layouts()) {
      Path file = MatBagsTest.write(layout, folder.resolve("bags.mat"));
      assertThat(Mutations.run(file, MUTANTS, DatasetMutationTest::read)).isPositive();
    }
  }

  @Test
  void workbooksAndTheirSheets() throws IOException {
    Path workbook = WorkbookTest.bagTable(folder);
    assertThat(Mutations.run(workbook, MUTANTS / 3, DatasetMutationTest::read)).isPositive();
    Path sheet = folder.resolve("sheet.xml");
    try (FileSystem zip = FileSystems.newFileSystem(workbook)) {
      Files.copy(zip.getPath("xl/worksheets/sheet2.xml"), sheet);
    }
    assertThat(Mutations.run(sheet, MUTANTS / 3, xml -> read(withSheet(workbook, xml))))
        .isPositive();
  }

  private static Path withSheet(Path workbook, Path xml) {
    try (FileSystem zip = FileSystems.newFileSystem(workbook)) {
      Files.write(zip.getPath("xl/worksheets/sheet2.xml"), Files.readAllBytes(xml));
      return workbook;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void read(Path file) {
    Dataset data = Datasets.read(file);
    data.bags().forEach(Bag::beats);
    data.bags().forEach(Bag::episodes);
    DatasetSummary.of(data);
  }
}

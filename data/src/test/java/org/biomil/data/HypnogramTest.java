package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.biomil.data.EpisodesTest.labels;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.data.internal.messages.Warnings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sleep stages in an EDF+ file of their own. */
class HypnogramTest {
  private static final Annotation[] NIGHT = {
    new Annotation(0, 60, "Sleep stage W"),
    new Annotation(60, 30, "Sleep stage 3"),
    new Annotation(62, 40, "Obstructive apnea"),
    new Annotation(90, 30, "Sleep stage 4"),
    new Annotation(120, 30, "Movement time"),
    new Annotation(150, 900, "Sleep stage ?")
  };

  @TempDir Path folder;

  @Test
  void stagesBecomeClassesAndTwoNightsOneSubject() {
    List<Path> files = new ArrayList<>();
    for (String night : List.of("SC4001E", "SC4002E", "SC4011E")) {
      files.add(EdfBytes.signal(folder.resolve(night + "0-PSG.edf"), 180));
      int known = night.equals("SC4002E") ? 1 : NIGHT.length;
      files.add(
          EdfBytes.hypnogram(
              folder.resolve(night + "H-Hypnogram.edf"),
              EdfBytes.EVENING,
              Arrays.copyOf(NIGHT, known)));
    }
    Windows windows = Windows.ofSeconds(30).labelFrom("edf:*").classes("W,N3=3+4");
    for (List<Path> named : List.of(files, List.of(folder))) {
      List<Bag> bags = write(windows, named);
      assertThat(labels(bags)).isEqualTo("W W N3 N3 W W W W N3 N3");
      assertThat(bags)
          .extracting(bag -> bag.subject().orElseThrow())
          .containsOnly("SC400", "SC401");
      assertThat(bags)
          .allMatch(bag -> bag.beats().isEmpty() && !bag.episodes().orElseThrow().isEmpty());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "night.hyp.edf, hyp.edf",
    "night.hyp.edf, edf",
    "night_scoring.edf, edf",
    "night.hyp, hyp"
  })
  void aNamedStageLabelsTheStripsThatItTouches(String name, String source) {
    Path night = EdfBytes.signal(folder.resolve("night.edf"), 120);
    EdfBytes.hypnogram(folder.resolve(name), EdfBytes.EVENING, NIGHT);
    Windows windows = Windows.ofSeconds(40).labelFrom(source + ":Sleep stage 3");
    assertThat(labels(write(windows, List.of(night))))
        .isEqualTo("none Sleep stage 3 Sleep stage 3");
  }

  @Test
  void aStripOnTwoStagesGetsTheLongerOrTheEarlier() {
    Path night = EdfBytes.signal(folder.resolve("night.edf"), 180);
    EdfBytes.hypnogram(folder.resolve("night.hyp.edf"), EdfBytes.EVENING, NIGHT);
    Windows windows = Windows.ofSeconds(40).labelFrom("edf:*").classes("W,3,4");
    assertThat(labels(write(windows, List.of(night)))).isEqualTo("W W 4");
    assertThat(Warnings.said()).anyMatch(w -> w.startsWith("2 strips overlap two stages"));
  }

  @Test
  void aHypnogramThatStartsLaterIsMoved() {
    Path night = EdfBytes.signal(folder.resolve("night.edf"), 120);
    EdfBytes.hypnogram(folder.resolve("night.hyp.edf"), "24.04.8922.13.30", NIGHT);
    List<Bag> bags = write(Windows.ofSeconds(30).labelFrom("edf:*").classes("W,3"), List.of(night));
    assertThat(labels(bags)).isEqualTo("W W 3");
    assertThat(bags.get(0).segment().start()).isEqualTo(30);
  }

  @Test
  void anotherRecordingsHypnogramIsNeverTakenAndTwoAreAmbiguous() {
    Path night = EdfBytes.signal(folder.resolve("night.edf"), 120);
    EdfBytes.signal(folder.resolve("night_b.edf"), 120);
    EdfBytes.hypnogram(folder.resolve("night_b.hyp.edf"), EdfBytes.EVENING, NIGHT);
    EdfBytes.hypnogram(folder.resolve("night2.hyp.edf"), EdfBytes.EVENING, NIGHT);
    Windows windows = Windows.ofSeconds(30).labelFrom("edf:*");
    assertThatThrownBy(() -> write(windows, List.of(night)))
        .hasMessageContaining("no strip lies in a scored stage");
    EdfBytes.hypnogram(folder.resolve("night-anna.edf"), EdfBytes.EVENING, NIGHT);
    EdfBytes.hypnogram(folder.resolve("night-ben.edf"), EdfBytes.EVENING, NIGHT[0]);
    assertThatThrownBy(() -> write(windows, List.of(night)))
        .hasMessageContaining("both night-anna.edf and night-ben.edf");
    assertThat(write(windows.labelFrom("ben.edf:*"), List.of(night))).hasSize(2);
  }

  @Test
  void recordingsWithoutTheAnnotationFileNeedAQuestionMark() {
    List<Path> files =
        List.of(
            EdfBytes.signal(folder.resolve("chb_1.edf"), 20),
            EdfBytes.signal(folder.resolve("chb_2.edf"), 20));
    new AnnotationBytes()
        .mark(12, AnnotationBytes.OPEN, "")
        .mark(15, AnnotationBytes.CLOSE, "")
        .write(folder.resolve("chb_2.edf.seizures"));
    assertThatThrownBy(() -> write(Windows.ofSeconds(10).labelFrom("seizures:["), files))
        .hasMessageContaining("'seizures?'");
    List<Bag> bags = write(Windows.ofSeconds(10).labelFrom("seizures?:["), files);
    assertThat(labels(bags)).isEqualTo("none none none [");
    assertThat(bags.get(0).episodes()).contains(List.of());
  }

  @Test
  void mutantsAreReadOrRefused() {
    Path night = EdfBytes.signal(folder.resolve("night.edf"), 120);
    Path stages = EdfBytes.hypnogram(folder.resolve("night.hyp.edf"), EdfBytes.EVENING, NIGHT);
    Path notes =
        new AnnotationBytes()
            .mark(0, AnnotationBytes.RHYTHM, "(N")
            .mark(1, AnnotationBytes.NOTE, "2 OA")
            .mark(40, AnnotationBytes.ST_CHANGE, "(ST0+")
            .mark(60, AnnotationBytes.NOTE, "R")
            .mark(70, AnnotationBytes.CLOSE, "")
            .write(folder.resolve("night.st"));
    Windows windows = Windows.ofSeconds(30);
    assertThat(Mutations.run(stages, 90, f -> write(windows.labelFrom("edf:*"), List.of(night))))
        .isPositive();
    assertThat(Mutations.run(notes, 90, f -> write(windows.labelFrom("st:*"), List.of(night))))
        .isPositive();
  }

  private List<Bag> write(Windows windows, List<Path> files) {
    return windows.write(files, folder.resolve("m.csv")).bags();
  }
}

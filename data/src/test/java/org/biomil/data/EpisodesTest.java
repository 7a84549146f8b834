package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.biomil.data.AnnotationBytes.APC;
import static org.biomil.data.AnnotationBytes.CLOSE;
import static org.biomil.data.AnnotationBytes.NORMAL;
import static org.biomil.data.AnnotationBytes.NOTE;
import static org.biomil.data.AnnotationBytes.OPEN;
import static org.biomil.data.AnnotationBytes.RHYTHM;
import static org.biomil.data.AnnotationBytes.ST_CHANGE;
import static org.biomil.data.AnnotationBytes.T_CHANGE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.biomil.data.internal.messages.Warnings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Annotations that last, in a record of 60 s at 10 Hz. */
class EpisodesTest {
  @TempDir Path folder;
  private Path record;

  @BeforeEach
  void writeRecord() {
    record = ManifestTest.record(folder.resolve("r"), 60);
  }

  @Test
  void aRhythmLastsUntilTheNextOrTheEndAndIsHiddenWithTheBeats() {
    new AnnotationBytes()
        .mark(0, RHYTHM, "(N")
        .mark(7, NORMAL, "")
        .mark(150, RHYTHM, "(AFIB")
        .mark(300, RHYTHM, "(N")
        .mark(550, RHYTHM, "(AFIB")
        .write(folder.resolve("r.atr"));
    List<Bag> bags = strips("atr:AFIB");
    assertThat(labels(bags)).isEqualTo("none AFIB AFIB none none AFIB");
    assertThat(bags.get(1).episodes().orElseThrow())
        .containsExactly(new Annotation(0, 15, "(N"), new Annotation(15, 15, "AFIB"));
    assertThat(bags.get(3).episodes().orElseThrow()).containsExactly(new Annotation(30, 25, "(N"));
    assertThat(bags.get(5).episodes().orElseThrow()).contains(new Annotation(55, 5, "AFIB"));
    assertThat(bags.get(0).beats().orElseThrow()).containsExactly(new Annotation(0.7, 0, "N"));
    assertThat(bags.get(1).withoutBeats().episodes()).isEmpty();
    assertThat(bags.get(1).unlabelled().episodes()).isEmpty();
  }

  @Test
  void bracketsEncloseAnEpisode() {
    new AnnotationBytes().mark(150, OPEN, "").mark(450, CLOSE, "").write(folder.resolve("r.fib"));
    List<Bag> bags = strips("fib:[");
    assertThat(labels(bags)).isEqualTo("none [ [ [ [ none");
    assertThat(bags.get(2).episodes().orElseThrow()).containsExactly(new Annotation(15, 30, "["));
    assertThat(bags.get(2).beats()).isEmpty();
    new AnnotationBytes().mark(50, CLOSE, "").mark(450, OPEN, "").write(folder.resolve("r.fib"));
    assertThat(labels(strips("fib:["))).isEqualTo("[ none none none [ [");
  }

  @Test
  void stAndTChangesLastFromOnsetToEndInEachLead() {
    new AnnotationBytes()
        .mark(10, T_CHANGE, "(T1-")
        .mark(150, ST_CHANGE, "(ST0+")
        .mark(160, T_CHANGE, "(T1--")
        .mark(190, T_CHANGE, "T1--)")
        .mark(250, T_CHANGE, "T1-)")
        .mark(300, ST_CHANGE, "AST0+200")
        .mark(450, ST_CHANGE, "ST0+)")
        .mark(460, NOTE, "(rtst1-105")
        .mark(550, NOTE, "rtst1-48)")
        .write(folder.resolve("r.atr"));
    assertThat(labels(strips("atr:ST0+"))).isEqualTo("none ST0+ ST0+ ST0+ ST0+ none");
    assertThat(labels(strips("atr:T1-"))).isEqualTo("T1- T1- T1- none none none");
    assertThat(labels(strips("atr:rtst1-"))).isEqualTo("none none none none rtst1- rtst1-");
  }

  @Test
  void notesMaySpellABeatSymbolOrHoldSeveralWords() {
    AnnotationBytes notes = new AnnotationBytes().mark(1, NOTE, "W");
    List<String> later = List.of("2", "R", "R", "2 OA", "R OA");
    for (int i = 0; i < later.size(); i++) {
      notes.mark(100 * (i + 1), NOTE, later.get(i));
    }
    notes.write(folder.resolve("r.st"));
    assertThat(labels(strips("st:R"))).isEqualTo("none none R R none R");
    assertThat(labels(strips("st:OA"))).isEqualTo("none none none none OA OA");
    assertThat(strips("st:R")).allMatch(bag -> bag.beats().isEmpty());
  }

  @Test
  void aNoteThatDeniesAWordDoesNotHaveIt() {
    new AnnotationBytes()
        .mark(33, NOTE, "no seizure")
        .mark(170, NOTE, "focal seizure")
        .write(folder.resolve("r.notes"));
    assertThat(labels(strips("notes:seizure"))).isEqualTo("none seizure none none none none");
  }

  @Test
  void marksPerEpochLastForTheirEpochAndAreNoBeats() {
    new AnnotationBytes()
        .mark(0, NORMAL, "")
        .mark(200, APC, "")
        .mark(400, NORMAL, "")
        .write(folder.resolve("r.apn"));
    List<Bag> bags = strips("apn:A");
    assertThat(labels(bags)).isEqualTo("none none A A none none");
    assertThat(bags).allMatch(bag -> bag.beats().isEmpty());
    assertThat(bags.get(3).episodes().orElseThrow()).containsExactly(new Annotation(20, 20, "A"));
    new AnnotationBytes()
        .mark(100, NORMAL, "")
        .mark(200, APC, "")
        .mark(300, NORMAL, "")
        .write(folder.resolve("r.atr"));
    assertThat(strips("atr:A").get(2).beats().orElseThrow())
        .containsExactly(new Annotation(20, 0, "A"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"time,duration,label\n18,4,apnea\n", "Start;End;Event\n[s];[s];-\n18;22;apnea\n"})
  void aTableOfAnyNameStatesDurationsOrEnds(String table) throws IOException {
    Files.writeString(folder.resolve("r.evt"), table);
    Path manifest = Files.writeString(folder.resolve("m.csv"), "file,beats\nr.hea,r.evt\n");
    assertThat(Datasets.read(manifest).bags().get(0).episodes().orElseThrow())
        .containsExactly(new Annotation(18, 4, "apnea"));
    assertThat(labels(strips("evt:apnea"))).isEqualTo("none apnea apnea none none none");
  }

  @Test
  void anAnnotationThatOnlyLooksLikeTheMarkGetsAWarning() throws IOException {
    Files.writeString(folder.resolve("r.csv"), "time,label\n5,apne\u0301e\n15,apn\u00e9e.\n");
    assertThat(labels(strips("csv:apn\u00e9e"))).startsWith("apn\u00e9e none");
    assertThat(Warnings.said()).contains("not taking annotations 'apn\u00e9e.' for 'apn\u00e9e'");
  }

  @Test
  void refusesAnEndBeforeItsStart() throws IOException {
    Files.writeString(folder.resolve("r.csv"), "start,end,label\n18,4,apnea\n");
    assertThatThrownBy(() -> strips("csv:apnea"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("line 2, column 2: expected an end that is not before the start");
  }

  private List<Bag> strips(String rule) {
    return Windows.ofSeconds(10)
        .labelFrom(rule)
        .write(List.of(record), folder.resolve("m.csv"))
        .bags();
  }

  static String labels(List<Bag> bags) {
    return bags.stream().map(bag -> bag.label().orElse("?")).collect(Collectors.joining(" "));
  }
}

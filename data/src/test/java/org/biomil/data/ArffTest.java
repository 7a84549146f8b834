package org.biomil.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArffTest {
  static final String RELATIONAL =
      """
      % two muscles
      @RELATION 'motor units'
      @attribute name string
      @attribute bag relational
        @attribute 'peak size' REAL % in mV
        @attribute shape {flat, 'very sharp'}
        @attribute note string
      @end bag
      @attribute class{-1,+1}
      @data
      'left arm',"1.5,flat,a\\n?,'very sharp',b",+1
      b, '{1 \\'very sharp\\'}\\n2,?,c', ?
      """;

  @TempDir Path folder;

  @Test
  void anInstanceLabelIsNoFeature() throws IOException {
    assertThat(
            read(RELATIONAL.replace("attribute shape", "attribute instance_label"))
                .get(0)
                .features()
                .names())
        .containsExactly("peak size");
  }

  @Test
  void readsNominalMissingAndSparseValues() throws IOException {
    List<Bag> bags = read(RELATIONAL.replace("\n", "\r\n"));
    assertThat(BagTableTest.describe(bags))
        .containsExactly(
            "left arm 1 [[1.5, 1.0, 0.0], [NaN, 0.0, 1.0]]",
            "b - [[0.0, 0.0, 1.0], [2.0, NaN, NaN]]");
    assertThat(bags.get(0).features().names())
        .containsExactly("peak size", "shape=flat", "shape=very sharp");
  }

  @Test
  void readsOneInstanceToALine() throws IOException {
    String text =
        "@relation r\n@attribute bag_id {a,b}\n@attribute x numeric\n@attribute ill {n,y}\n@data\n";
    assertThat(BagTableTest.describe(read(text + "a,1,y\nb,2,n\na,3,y")))
        .containsExactly("a y [[1.0], [3.0]]", "b n [[2.0]]");
    assertRefused(text.replace("bag_id", "outlook"), "expected a relational attribute");
  }

  @Test
  void namesThePlaceAndCauseOfEachFault() {
    assertRefused(RELATIONAL.replace("1.5,flat", "1.5,round"), "line 11: attribute 'shape'");
    assertRefused(RELATIONAL.replace("1.5,", ""), "line 11: expected 3 values, found 2");
    assertRefused(RELATIONAL.replace("1.5", "big"), "expected a number, found 'big'");
    assertRefused(RELATIONAL.replace("{1 ", "{3 "), "line 12: expected an index below 3");
    assertRefused(RELATIONAL.replace("b\",", "b,"), "line 11: a quote is never closed");
    assertRefused(RELATIONAL.replace("@end bag", ""), "or @end, found '@data'");
    assertRefused(RELATIONAL + "b,\"1,flat,a\",?", "line 13: bag 'b' is listed twice");
    assertRefused(RELATIONAL + "c,?,-1", "has no instances");
  }

  @Test
  void readsRandomBagsBack() throws IOException {
    Random random = new Random(3);
    for (int trial = 0; trial < 20; trial++) {
      int width = 1 + random.nextInt(4);
      StringBuilder text = new StringBuilder("@relation r\n@attribute bag relational\n");
      for (int f = 0; f < width; f++) {
        text.append("@attribute f" + f + " numeric\n");
      }
      text.append("@end bag\n@attribute grade numeric\n@data\n");
      List<String> expected = new ArrayList<>();
      for (int b = 1; b < 5; b++) {
        double[][] rows = new double[1 + random.nextInt(50)][];
        Arrays.setAll(rows, i -> random.doubles(width).map(u -> Math.log(u - 0.1)).toArray());
        String values = Arrays.deepToString(rows);
        expected.add(b + " " + trial + " " + values);
        String lines = values.replace("], [", "\\n").replaceAll("[\\[\\]]", "").replace("NaN", "?");
        text.append("'" + lines + "'," + trial + "\n");
      }
      assertThat(BagTableTest.describe(read(text.toString()))).isEqualTo(expected);
    }
  }

  private List<Bag> read(String text) throws IOException {
    return Datasets.read(Files.writeString(folder.resolve("bags.txt"), text)).bags();
  }

  private void assertRefused(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("bags.txt", message);
  }
}

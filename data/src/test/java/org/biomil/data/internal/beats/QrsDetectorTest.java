package org.biomil.data.internal.beats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.biomil.data.Annotation;
import org.biomil.data.Bag;
import org.biomil.data.Recording;
import org.biomil.data.Recordings;
import org.biomil.data.Segment;
import org.biomil.data.SharedData;
import org.biomil.data.internal.wfdb.WfdbAnnotations;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class QrsDetectorTest {
  /** Through the same path as {@code --reference}, on the first lead of all 48 records. */
  @Test
  void findsNinetyNinePercentOfTheBeatsOfMitBih() throws IOException {
    List<Path> headers;
    try (Stream<Path> files = Files.list(SharedData.path("mitdb"))) {
      headers = files.filter(file -> file.toString().endsWith(".hea")).toList();
    }
    double annotated = 0;
    double detected = 0;
    double paired = 0;
    for (Path header : headers) {
      Recording recording = Recordings.open(header);
      double[] truth =
          WfdbAnnotations.read(WfdbAnnotations.fileOf(recording, "atr"), recording).stream()
              .filter(mark -> WfdbAnnotations.isBeat(mark.label()))
              .mapToDouble(Annotation::time)
              .toArray();
      List<Bag> whole = List.of(Bag.of("whole", Segment.of(recording)));
      double[] found =
          ReferenceChannel.times(
              ReferenceChannel.apply(whole, recording.channels().get(0).name()).get(0));
      annotated += truth.length;
      detected += found.length;
      paired +=
          Arrays.stream(Pairing.of(truth, found, Pairing.TOLERANCE)).filter(i -> i >= 0).count();
    }
    assertThat(annotated).isEqualTo(109_494);
    assertThat(paired / annotated).as("sensitivity").isGreaterThan(0.99);
    assertThat(paired / detected).as("precision").isGreaterThan(0.99);
  }
}

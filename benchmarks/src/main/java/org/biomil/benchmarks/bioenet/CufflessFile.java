package org.biomil.benchmarks.bioenet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.data.Bag;
import org.biomil.data.Recording;
import org.biomil.data.Segment;

/** An excerpt of the UCI Cuff-Less Blood Pressure Estimation data: a file of three rows. */
record CufflessFile(String name, double[] ppg, double[] pressure, double[] ecg) {
  static final double RATE = 125;

  /** Every excerpt, in the order of their names. */
  static List<CufflessFile> all() throws IOException {
    List<CufflessFile> files = new ArrayList<>();
    try (Stream<Path> listing = Files.list(Benchmarks.data("bp-uci-cuffless"))) {
      for (Path file :
          listing.filter(f -> f.getFileName().toString().startsWith("part")).sorted().toList()) {
        double[][] rows =
            Files.readAllLines(file).stream()
                .map(row -> Arrays.stream(row.split(",")).mapToDouble(Double::parseDouble))
                .map(row -> row.toArray())
                .toArray(double[][]::new);
        files.add(new CufflessFile(file.getFileName().toString(), rows[0], rows[1], rows[2]));
      }
    }
    return files;
  }

  /** Some samples of {@code inputs} as a bag whose subject is this file. */
  Bag strip(Recording inputs, int from, int samples, double label) {
    return Bag.of(name + "-" + from, new Segment(inputs, from / RATE, (from + samples) / RATE))
        .withSubject(name)
        .withLabel(Double.toString(label));
  }
}

package org.biomil.training.internal.report;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.biomil.data.Annotation;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.inference.Model;
import org.biomil.training.CrossValidation;
import org.biomil.training.Evaluation;
import org.biomil.training.Report;
import org.biomil.training.Search;
import org.biomil.training.Trainer;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** Every kind of report, made once from small real models whose users' text is all markup. */
final class Pages {
  static final String MARKUP = "<i>\"&'";

  private static final double RATE = 100;
  private static final Map<String, String> ALL = new LinkedHashMap<>();

  private Pages() {}

  /** The pages by names such as {@code grades evaluation}. */
  static synchronized Map<String, String> all() {
    if (ALL.isEmpty()) {
      add("table", Trainer.of("nddf"), Pages::table, 40);
      Trainer quick =
          Trainer.of("lpanet").set("epochs", 6).set("ensemble", 1).set("crops", "sliding");
      add("signal", quick, Pages::spikes, 24);
      add("grades", Trainer.of("bioenet").set("epochs", 3), Pages::tones, 36);
      add("beats", Trainer.of("dl-fumi").set("iterations", 3), Pages::beats, 2);
      Dataset table = data(Pages::table, 24, 3);
      ALL.put(
          "comparison",
          html(
              Report.ofComparison(
                  CrossValidation.folds(2).compare(table, Trainer.of("nddf"), Trainer.of("bif")))));
      ALL.put(
          "tuning",
          html(Report.ofTuning(Search.trials(3).folds(2).run(Trainer.of("nddf"), table))));
    }
    return ALL;
  }

  private static void add(
      String name, Trainer trainer, BiFunction<Integer, Random, Bag> bag, int count) {
    Dataset test = data(bag, count, 2);
    try (Model model = trainer.train(data(bag, count, 1))) {
      Evaluation evaluation = Evaluation.of(model, test);
      ALL.put(name + " model", html(Report.ofModel(model)));
      ALL.put(name + " evaluation", html(Report.ofEvaluation(evaluation)));
      ALL.put(
          name + " predictions", html(Report.ofPredictions(model, test, evaluation.predictions())));
    }
  }

  static Dataset data(BiFunction<Integer, Random, Bag> bag, int count, long seed) {
    Random random = new Random(seed);
    int subjects = Math.min(count, 6);
    return Dataset.of(
        "/private/data" + MARKUP + ".csv",
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    bag.apply(i, random)
                        .withSubject("subject" + MARKUP + seed + "-" + i * subjects / count))
            .toList());
  }

  static Bag table(int index, Random random) {
    double[][] rows = new double[5][];
    Arrays.setAll(
        rows, r -> new double[] {random.nextGaussian() + 0.8 * (index % 2), random.nextGaussian()});
    return Bag.of("id" + MARKUP + index, new Features(List.of("x" + MARKUP, "y"), rows))
        .withLabel(index % 2 == 0 ? "normal" : "ill" + MARKUP);
  }

  private static Bag spikes(int index, Random random) {
    double[] x = noise(6, random);
    if (index % 2 == 1) {
      int at = 50 + random.nextInt(480);
      Arrays.fill(x, at, at + 8, 3);
    }
    return signal(index, x).withLabel(index % 2 == 0 ? "normal" : "spike" + MARKUP);
  }

  static Bag tones(int index, Random random) {
    double[] x = noise(3, random);
    double size = index % 3 + 0.5 + random.nextDouble();
    Arrays.setAll(x, i -> x[i] + size * Math.sin(0.5 * i));
    return signal(index, x).withLabel(Integer.toString(index % 3 + 1));
  }

  private static Bag beats(int index, Random random) {
    double[] x = noise(70, random);
    List<Annotation> beats = new ArrayList<>();
    for (double t = 0.6; t < 69; t += 0.9 + 0.04 * random.nextGaussian()) {
      beats.add(new Annotation(t, 0, ""));
      for (int i = (int) ((t - 0.3) * RATE); i < (t + 0.3) * RATE; i++) {
        double u = i / RATE - t;
        x[i] += Math.cos(35 * u) * Math.exp(-100 * u * u);
      }
    }
    return signal(index, x).withBeats(() -> beats);
  }

  private static double[] noise(int seconds, Random random) {
    return IntStream.range(0, (int) (seconds * RATE))
        .mapToDouble(i -> 0.1 * random.nextGaussian())
        .toArray();
  }

  private static Bag signal(int index, double[] x) {
    return Bag.of(
        "id" + MARKUP + index, Segment.of(Recording.of(List.of("lead" + MARKUP), RATE, x)));
  }

  static String html(Report report) {
    try {
      Path file = Files.createTempFile("report", ".html");
      try {
        report.write(file);
        return Files.readString(file);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The elements of a page, which must be well-formed XML too; {@code *} gives them all. */
  static List<Element> elements(String html, String name) {
    try {
      NodeList nodes =
          DocumentBuilderFactory.newDefaultInstance()
              .newDocumentBuilder()
              .parse(new InputSource(new StringReader(html)))
              .getElementsByTagName(name);
      return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
    } catch (IOException | SAXException | ParserConfigurationException e) {
      throw new AssertionError(e);
    }
  }

  static List<String> texts(String html, String name) {
    return elements(html, name).stream().map(Element::getTextContent).toList();
  }
}

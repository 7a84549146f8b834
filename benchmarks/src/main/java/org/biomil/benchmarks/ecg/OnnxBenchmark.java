package org.biomil.benchmarks.ecg;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.benchmarks.Benchmark;
import org.biomil.benchmarks.Benchmarks;
import org.biomil.benchmarks.MarkdownTable;
import org.biomil.benchmarks.ScratchFolder;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.Event;
import org.biomil.data.Segment;
import org.biomil.data.internal.labels.Spans;
import org.biomil.data.internal.signals.ChannelView;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.inference.Export;
import org.biomil.inference.Instance;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.training.Trainer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** How often a raw ONNX graph, given only the stored samples and their rate, answers as biomil. */
@Command(
    name = "onnx",
    description = "Raw ONNX graphs in ONNX Runtime against biomil, on DS2 and the rhythm records.")
public final class OnnxBenchmark implements Benchmark {
  /** Events of one class are the same within these seconds, which is under a sample. */
  private static final double SAME_TIME = 0.002;

  private static final double SAME_PROBABILITY = 1e-4;

  @Option(names = "--pvc", paramLabel = "MODEL", description = "For DS2. Default: trained on DS1.")
  private @Nullable Path pvc;

  @Option(
      names = "--rhythms",
      paramLabel = "MODEL",
      description = "For af2017/test.csv. Default: trained on af2017/train.csv.")
  private @Nullable Path rhythms;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Changes a setting of the default lpanet where it is trained.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(names = "--threads", description = "Of biomil. Default: one per core.")
  private int threads = Parallel.threads();

  /** What the graph says of one bag. */
  private record Answer(String label, List<Event> events, float[][] spans, float[][] instances) {}

  /** For the service loader. */
  public OnnxBenchmark() {}

  @Override
  public Integer call() throws IOException, OrtException {
    Parallel.setThreads(threads);
    Trainer trainer = Trainer.of("lpanet").seed(1);
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      trainer = trainer.set(setting.getKey(), setting.getValue());
    }
    MarkdownTable.header(
        "Test set",
        "Bags with biomil's label",
        "biomil's events found",
        "Further events",
        "Instances with biomil's span and probabilities");
    MitBih strips = MitBih.read();
    try (Model model =
        pvc == null ? trainer.channels(MitBih.LEAD).train(strips.ds1()) : Model.load(pvc)) {
      compare("MIT-BIH DS2", model, strips.ds2());
    }
    try (Model model =
        rhythms == null
            ? trainer.train(Datasets.read(Benchmarks.data("af2017/train.csv")))
            : Model.load(rhythms)) {
      compare("Challenge 2017", model, Datasets.read(Benchmarks.data("af2017/test.csv")));
    }
    return 0;
  }

  private static void compare(String name, Model model, Dataset test)
      throws IOException, OrtException {
    List<Prediction> expected = model.predict(test);
    List<Answer> answers = answers(model, test);
    int labels = 0;
    int events = 0;
    int found = 0;
    int further = 0;
    int instances = 0;
    int matched = 0;
    for (int b = 0; b < test.size(); b++) {
      Prediction own = expected.get(b);
      Answer answer = answers.get(b);
      labels += answer.label().equals(own.label()) ? 1 : 0;
      events += own.events().size();
      found += shared(own.events(), answer.events());
      further += answer.events().size() - shared(answer.events(), own.events());
      instances += own.instances().size();
      matched += matched(own.instances(), answer, test.bags().get(b).segment().start());
    }
    MarkdownTable.row(
        name, share(labels, test.size()), share(found, events), further, share(matched, instances));
  }

  /** How many of a bag's instances the answer has in the same place of its order. */
  private static int matched(List<Instance> instances, Answer answer, double origin) {
    int matched = 0;
    for (int i = 0; i < Math.min(instances.size(), answer.spans().length); i++) {
      double start = instances.get(i).span().orElseThrow().start();
      boolean same = Math.abs(origin + answer.spans()[i][0] - start) <= SAME_TIME;
      int c = 0;
      for (double probability : instances.get(i).probabilities().values()) {
        same &= Math.abs(answer.instances()[i][c++] - probability) <= SAME_PROBABILITY;
      }
      matched += same ? 1 : 0;
    }
    return matched;
  }

  private static List<Answer> answers(Model model, Dataset test) throws IOException, OrtException {
    try (ScratchFolder scratch = ScratchFolder.create();
        OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      Path file = scratch.folder().resolve("raw.onnx");
      Export.onnxRaw(model, file);
      options.setIntraOpNumThreads(1);
      try (OrtSession session =
          OrtEnvironment.getEnvironment().createSession(file.toString(), options)) {
        List<Answer> answers = new ArrayList<>();
        for (int b = 0; b < test.size(); b++) {
          answers.add(answer(session, test.bags().get(b).segment(), model.channels()));
        }
        return answers;
      }
    }
  }

  private static Answer answer(OrtSession session, Segment segment, List<String> channels)
      throws OrtException {
    float[][] samples = new float[channels.size()][];
    double rate = 0;
    for (int c = 0; c < samples.length; c++) {
      int index = ChannelView.indexOf(segment.recording(), channels.get(c));
      rate = segment.recording().channels().get(index).rate();
      samples[c] = new float[(int) Math.round(Spans.of(segment).duration() * rate)];
      double[] stored =
          segment.recording().read(index, Math.round(segment.start() * rate), samples[c].length);
      for (int t = 0; t < stored.length; t++) {
        samples[c][t] = (float) stored[t];
      }
    }
    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    try (OnnxTensor signal = OnnxTensor.createTensor(runtime, new float[][][] {samples});
        OnnxTensor hertz = OnnxTensor.createTensor(runtime, new float[] {(float) rate});
        OrtSession.Result result = session.run(Map.of("signal", signal, "rate", hertz))) {
      String[] columns = value(result, "columns", new String[0]);
      List<Event> events = new ArrayList<>();
      for (float[] row : value(result, "events", new float[0][])) {
        events.add(new Event(segment.start() + row[0], columns[(int) row[1]], row[2]));
      }
      String label = String.join("|", value(result, "label", new String[0]));
      return new Answer(
          label,
          events,
          value(result, "spans", new float[0][]),
          value(result, "instances", new float[1][0][])[0]);
    }
  }

  /** An output as an array like {@code empty}, of which ONNX Runtime makes none itself. */
  @SuppressWarnings("unchecked")
  private static <T> T value(OrtSession.Result result, String name, T empty) throws OrtException {
    OnnxTensor tensor = (OnnxTensor) result.get(name).orElseThrow();
    return tensor.getInfo().getNumElements() == 0 ? empty : (T) tensor.getValue();
  }

  private static int shared(List<Event> events, List<Event> others) {
    return (int) events.stream().filter(e -> others.stream().anyMatch(o -> same(e, o))).count();
  }

  private static boolean same(Event a, Event b) {
    return a.label().equals(b.label()) && Math.abs(a.time() - b.time()) <= SAME_TIME;
  }

  private static String share(int part, int whole) {
    return whole == 0
        ? "none to find"
        : part + " of " + whole + " (" + MarkdownTable.number(100.0 * part / whole, 2) + "%)";
  }
}

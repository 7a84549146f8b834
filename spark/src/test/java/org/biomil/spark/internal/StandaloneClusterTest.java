package org.biomil.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkContext;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Channel;
import org.biomil.data.Dataset;
import org.biomil.data.Datasets;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.simulate.BcgSimulator;
import org.biomil.data.simulate.EcgSimulator;
import org.biomil.data.simulate.MuptSimulator;
import org.biomil.data.simulate.SemgSimulator;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.inference.Predictions;
import org.biomil.training.Cluster;
import org.biomil.training.Comparison;
import org.biomil.training.CrossValidation;
import org.biomil.training.Search;
import org.biomil.training.Trainer;
import org.biomil.training.Tuning;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One real master with two workers, for all these tests; the last of them kills a worker. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class StandaloneClusterTest {
  private static final Trainer LPANET =
      Trainer.of("lpanet").set("epochs", 3).set("ensemble", 2).set("batch-size", 8);

  @TempDir static Path folder;
  private static LoopbackCluster daemons;
  private static Cluster cluster;
  private static Dataset strips;
  private static Dataset muscles;

  @BeforeAll
  @Timeout(value = 10, unit = TimeUnit.MINUTES)
  static void start() throws Exception {
    daemons = new LoopbackCluster(folder.resolve("spark"));

    System.setProperty("spark.executor.extraJavaOptions", "-XX:+UseSerialGC");
    cluster = Cluster.spark(daemons.master());
    EcgSimulator.defaults().subjects(8).seconds(60).write(folder.resolve("ecg"));
    strips = Datasets.read(folder.resolve("ecg/manifest.csv"));
    MuptSimulator.defaults().muscles(30).write(folder.resolve("mupt"));
    muscles = Datasets.read(folder.resolve("mupt/bags.csv"));
    while (SparkContext.getOrCreate().getExecutorMemoryStatus().size() < 3) {
      Thread.sleep(100);
    }
  }

  @AfterAll
  static void stop() {
    try (LoopbackCluster unused = daemons) {
      if (cluster != null) {
        cluster.close();
      }
    }
  }

  @Test
  void foldsEqualTheLocalOnesThoughTheDriverCannotReadASample() throws IOException {
    CrossValidation plan = CrossValidation.folds(2);
    Trainer single = LPANET.set("ensemble", 1);
    assertThat(files(plan.on(cluster).compare(unreadable(strips), single)))
        .isEqualTo(files(plan.compare(strips, single)));
  }

  @Test
  void predictionsEqualTheLocalOnes() throws IOException {
    try (Model model = LPANET.train(strips)) {
      assertThat(files(cluster.predict(model, unreadable(strips))))
          .isEqualTo(files(model.predict(strips)));
    }
  }

  @Test
  void aSearchFindsTheSameTrialsAndFailuresAndFitsTheSameModel() throws IOException {
    Search search = Search.trials(2).strategy("grid").range("ensemble", "choice(1 | 2)").folds(2);
    Tuning remote = search.on(cluster).run(Trainer.of("nddf"), muscles);
    Tuning local = search.run(Trainer.of("nddf"), muscles);
    assertThat(remote.trials()).filteredOn(trial -> trial.failure().isPresent()).hasSize(1);
    for (int t = 0; t < 2; t++) {
      assertThat(remote.trials().get(t).score()).isEqualTo(local.trials().get(t).score());
      assertThat(remote.trials().get(t).failure()).isEqualTo(local.trials().get(t).failure());
    }
    assertThat(saved(remote.best().on(cluster).train(muscles)))
        .isEqualTo(saved(local.best().train(muscles)));
  }

  @Test
  void oneShardLearnsExactlyWhatOneMachineDoes() throws IOException {
    configure(1);
    assertSameFit(LPANET, strips);
    assertSameFit(Trainer.of("mil").set("epochs", 2).set("ensemble", 2), muscles);
    SemgSimulator.defaults().subjects(6).strips(4).write(folder.resolve("semg"));
    assertSameFit(
        Trainer.of("bioenet").set("epochs", 2), Datasets.read(folder.resolve("semg/manifest.csv")));
  }

  @Test
  void referenceBeatsReachTheExecutors() throws IOException {
    BcgSimulator.defaults().subjects(2).seconds(60).write(folder.resolve("bcg"));
    assertSameFit(
        Trainer.of("dl-fumi").set("iterations", 2), Datasets.read(folder.resolve("bcg/train.csv")));
  }

  @Test
  void aRecordingThatTheExecutorsFindChangedIsRefusedByName() throws IOException {
    Path file = Files.writeString(folder.resolve("short.csv"), "MLII\n" + "0\n1\n".repeat(2000));
    Dataset data = Datasets.ofRecordings(List.of(file), ReadOptions.none().withRate(360));
    try (Model model = LPANET.set("epochs", 1).train(strips)) {
      assertThat(files(cluster.predict(model, data))).isEqualTo(files(model.predict(data)));
      Files.writeString(file, "MLII\n" + "0\n1\n".repeat(1900));
      assertThatThrownBy(() -> cluster.predict(model, data))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("short.csv", "4000", "3800");
    }
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void losingAWorkerInMidTrainingChangesNothing() throws IOException {
    configure(3);
    byte[] undisturbed = saved(LPANET.on(cluster).train(strips));
    assertThat(daemons.executors()).isEqualTo(2);
    Trainer disturbed =
        LPANET.on(cluster).listener((stage, done, total, values) -> daemons.killWorker());
    assertThat(saved(disturbed.train(strips))).isEqualTo(undisturbed);
    assertThat(daemons.executors()).isEqualTo(1);
  }

  private static void assertSameFit(Trainer trainer, Dataset data) throws IOException {
    try (Model remote = trainer.on(cluster).train(data);
        Model local = trainer.train(data)) {
      assertThat(files(cluster.predict(remote, data))).isEqualTo(files(local.predict(data)));
    }
  }

  private static void configure(int shards) {
    SparkContext.getOrCreate()
        .conf()
        .set(SparkSettings.SHARDS, Integer.toString(shards))
        .set(SparkSettings.AVERAGING, "3");
  }

  private static String files(Comparison comparison) throws IOException {
    return files(comparison.results().get(0).predictions().get(0));
  }

  /** The same bags, with recordings that give their names and headers only. */
  private static Dataset unreadable(Dataset data) {
    record Sealed(String name, List<Channel> channels) implements Recording {
      @Override
      public double[] read(int channel, long from, int count) {
        throw new AssertionError("the driver read " + name);
      }
    }
    List<Bag> bags = new ArrayList<>();
    for (Bag bag : data.bags()) {
      Segment s = bag.segment();
      bags.add(
          bag.withContent(
              new Segment(
                  new Sealed(s.recording().name(), s.recording().channels()), s.start(), s.end())));
    }
    return Dataset.of(data.name(), bags);
  }

  /** All that the predictions say, as the command would write it. */
  private static String files(List<Prediction> predictions) throws IOException {
    Path file = folder.resolve("predictions.csv");
    Predictions.write(predictions, file);
    String bags = Files.readString(file);
    Predictions.writeInstances(predictions, file);
    String instances = Files.readString(file);
    Predictions.writeEvents(predictions, file);
    return bags + instances + Files.readString(file);
  }

  private static byte[] saved(Model model) {
    try (model) {
      return PackedModel.of(model).bytes();
    }
  }
}

package org.biomil.spark.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.splits.Fingerprints;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.ModelFile;
import org.biomil.inference.internal.ScoredBag;
import org.biomil.training.internal.Fitting;
import org.biomil.training.internal.Fold;
import org.biomil.training.internal.Listeners;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.Scorer;
import org.biomil.training.internal.Workers;
import org.biomil.training.internal.descent.BatchPlan;
import org.biomil.training.internal.descent.Checkpoint;
import org.jspecify.annotations.Nullable;

/** Spark's executors. Every task is a function of its input, so a lost one is simply run again. */
final class SparkWorkers implements Workers {
  private static final int SLICES_PER_CORE = 2;
  private static final int MAX_SLICE = 1000;

  private final Session session;

  /** All the trials of a search share one copy of their data set on each executor. */
  private final Map<Dataset, Broadcast<PackedDataset>> sent = new WeakHashMap<>();

  SparkWorkers(Session session) {
    this.session = session;
  }

  @Override
  public void fingerprint(Dataset data) {
    List<Recording> unknown =
        data.bags().stream()
            .filter(bag -> bag.content() instanceof Segment)
            .map(bag -> bag.segment().recording())
            .distinct()
            .filter(recording -> !Fingerprints.isKnown(recording))
            .toList();
    if (!unknown.isEmpty()) {
      List<Bag> whole = unknown.stream().map(r -> Bag.of("", Segment.of(r))).toList();
      List<String> found =
          bySlice(
                  whole,
                  slice ->
                      slice.open().bags().stream()
                          .map(bag -> Fingerprints.recording(bag.segment().recording()))
                          .toList())
              .stream()
              .flatMap(List::stream)
              .toList();
      IntStream.range(0, found.size())
          .forEach(i -> Fingerprints.remember(unknown.get(i), found.get(i)));
    }
  }

  @Override
  public int jobs(int folds) {
    return (session.cores() + folds - 1) / folds;
  }

  @Override
  public void run(Dataset data, List<Fold> folds, ObjIntConsumer<List<Prediction>> done) {
    folds.forEach(fold -> requireStock(fold.recipe().ownClasses()));
    Broadcast<PackedDataset> catalogue = send(data);
    session.each(
        session.tasks(folds),
        fold -> PackedPredictions.of(fold.run(catalogue.value().open())),
        (answers, index) -> done.accept(answers.open(), index));
  }

  @Override
  public Model fit(
      Recipe recipe, Dataset data, Listeners listeners, Checkpoint.@Nullable Place place) {
    requireStock(recipe.ownClasses());
    if (!recipe.descends()) {
      return fitInOneTask(recipe, Fitting.visible(data, recipe.target(data)));
    }
    fingerprint(data);
    Scorer scorer =
        (run, network, bags) ->
            predictWith(PackedModel.lean(run.description(), network), run.data().select(bags))
                .stream()
                .map(prediction -> ((ScoredBag) prediction).scores())
                .toList();
    return Fitting.fit(
        recipe, data, listeners, run -> new SparkDescent(session, run.data(), run, place), scorer);
  }

  @Override
  public List<Prediction> predict(Model model, Dataset data) {
    FittedModel fitted = FittedModel.of(model);
    requireStock(fitted.withNetwork(ModelFile::ownClasses).stream().map(Class::getName).toList());
    return predictWith(
        fitted.withNetwork(network -> PackedModel.lean(fitted.description(), network)), data);
  }

  @Override
  public void close() {
    session.close();
  }

  /** Executors rebuild a network from its file, which has no loss, and they register no layers. */
  private static void requireStock(List<String> ownClasses) {
    if (!ownClasses.isEmpty()) {
      throw new BadInputException(
          "Spark takes no loss or layer class of your own, found "
              + String.join(", ", ownClasses)
              + "; run this without a cluster");
    }
  }

  private Model fitInOneTask(Recipe recipe, Dataset data) {
    Broadcast<PackedDataset> catalogue = send(data);
    Function<Recipe, PackedModel> fit =
        given -> {
          try (Model model = Fitting.fit(given, catalogue.value().open())) {
            return PackedModel.of(model);
          }
        };
    return session.collect(session.tasks(List.of(recipe)), fit).get(0).open();
  }

  private List<Prediction> predictWith(PackedModel packed, Dataset data) {
    Broadcast<PackedModel> shared = session.broadcast(packed);
    Function<PackedDataset, PackedPredictions> predict =
        slice -> {
          try (Model model = shared.value().open()) {
            return PackedPredictions.of(model.predict(slice.open()));
          }
        };
    return bySlice(data.bags().stream().map(Bag::unlabelled).toList(), predict).stream()
        .flatMap(answers -> answers.open().stream())
        .toList();
  }

  /** Cuts {@code bags} into runs of neighbours, which often share a recording; a task for each. */
  private <R> List<R> bySlice(List<Bag> bags, Function<PackedDataset, R> work) {
    int size = Math.min(MAX_SLICE, 1 + (bags.size() - 1) / (SLICES_PER_CORE * session.cores()));
    List<PackedDataset> slices =
        BatchPlan.divide(IntStream.range(0, bags.size()).toArray(), size).stream()
            .map(
                slice ->
                    PackedDataset.of(
                        Dataset.of("", Arrays.stream(slice).mapToObj(bags::get).toList())))
            .toList();
    return session.collect(session.tasks(slices), work);
  }

  private synchronized Broadcast<PackedDataset> send(Dataset data) {
    return sent.computeIfAbsent(data, unsent -> session.broadcast(PackedDataset.of(unsent)));
  }
}

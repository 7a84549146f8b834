package org.biomil.inference.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Span;
import org.biomil.data.internal.table.CsvWriter;
import org.biomil.inference.Embedding;
import org.biomil.inference.Instance;
import org.biomil.inference.Prediction;
import org.biomil.networks.internal.transfer.Embedder;
import org.jspecify.annotations.Nullable;

/**
 * The embeddings of the instances that a model's predictions hold. Files are written as the
 * embeddings come, since those of a day's recording need not fit in memory.
 */
public final class Embeddings {
  private final FittedModel model;
  private final List<Bag> bags;
  private final List<Prediction> predictions;
  private final int width;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record OfBag(String id, float[] bag, float[][] instances, List<Span> spans)
      implements Embedding {}

  /** Hears of an instance, by the index of its bag and its own. */
  private interface Visitor {
    void visit(int bag, int instance, float[] embedding);
  }

  /** The embeddings of {@code data}, for which {@code model} has given {@code predictions}. */
  public Embeddings(FittedModel model, Dataset data, List<Prediction> predictions) {
    this.model = model;
    this.predictions = predictions;
    bags = model.description().inputs().select(data.bags().stream().map(Bag::unlabelled).toList());
    width = width(model);
  }

  /** The embeddings of {@code data}. */
  public static Embeddings of(FittedModel model, Dataset data) {
    width(model);
    return new Embeddings(model, data, model.predict(data));
  }

  /** The number of values in an embedding by {@code model}, which is refused if it has none. */
  public static int width(FittedModel model) {
    return model.withNetwork(
        network -> {
          if (network instanceof Embedder embedder) {
            return embedder.embeddingWidth();
          }
          throw new BadInputException(
              model.description().family()
                  + " has no embeddings; only a neural network, such as lpanet or mil, has them");
        });
  }

  /** One for each bag, in order. */
  public List<Embedding> list() {
    float[][][] instances = new float[bags.size()][][];
    Arrays.setAll(instances, b -> new float[count(b)][]);
    float[][] means = visit((bag, instance, embedding) -> instances[bag][instance] = embedding);
    List<Embedding> all = new ArrayList<>();
    for (int b = 0; b < instances.length; b++) {
      List<Span> spans =
          predictions.get(b).instances().stream().flatMap(own -> own.span().stream()).toList();
      all.add(new OfBag(bags.get(b).id(), means[b], instances[b], spans));
    }
    return List.copyOf(all);
  }

  /** Writes a CSV file with a row for each instance, or one with a row for each bag, or both. */
  public void write(@Nullable Path instanceFile, @Nullable Path bagFile) {
    if (instanceFile == null) {
      writeBags(visit((bag, instance, embedding) -> {}), bagFile);
      return;
    }
    CsvWriter.write(
        instanceFile,
        header("id", "instance", "start", "end"),
        csv -> writeBags(visit((b, i, embedding) -> csv.row(row(b, i, embedding))), bagFile));
  }

  private void writeBags(float[][] means, @Nullable Path file) {
    if (file != null) {
      CsvWriter.write(
          file,
          header("id"),
          csv ->
              IntStream.range(0, means.length)
                  .forEach(b -> csv.row(row(means[b], bags.get(b).id()))));
    }
  }

  private List<String> header(String... leading) {
    List<String> header = new ArrayList<>(List.of(leading));
    IntStream.rangeClosed(1, width).forEach(d -> header.add("e" + d));
    return header;
  }

  private Object[] row(int bag, int index, float[] embedding) {
    Instance instance = predictions.get(bag).instances().get(index);
    Span span = instance.span().orElse(new Span(Double.NaN, Double.NaN));
    return row(
        embedding,
        bags.get(bag).id(),
        index + 1,
        Timestamps.rounded(span.start()),
        Timestamps.rounded(span.end()));
  }

  private static Object[] row(float[] embedding, Object... leading) {
    Object[] row = Arrays.copyOf(leading, leading.length + embedding.length);
    for (int d = 0; d < embedding.length; d++) {
      row[leading.length + d] = embedding[d];
    }
    return row;
  }

  private int count(int bag) {
    return predictions.get(bag).instances().size();
  }

  /** Takes {@code visitor} through every instance, and returns the mean embedding of each bag. */
  private float[][] visit(Visitor visitor) {
    int[] answered = IntStream.range(0, bags.size()).filter(b -> count(b) > 0).toArray();
    Dealer dealer = new Dealer(answered, visitor);
    return model.withNetwork(
        network -> {
          if (answered.length > 0) {
            List<Bag> own = Arrays.stream(answered).mapToObj(bags::get).toList();
            List<Bag> usable = new UsableScoring(model.description(), network).usablePieces(own);
            ((Embedder) network).embed(usable, dealer);
          }
          return dealer.means();
        });
  }

  /** Deals a network's stream of embeddings out to the bags, and averages each bag's. */
  private final class Dealer implements Consumer<float[]> {
    private final int[] answered;
    private final Visitor visitor;
    private final float[][] means = new float[bags.size()][width];
    private final double[] sum = new double[width];
    private int finished;
    private int instance;

    Dealer(int[] answered, Visitor visitor) {
      this.answered = answered;
      this.visitor = visitor;
      Arrays.stream(means).forEach(mean -> Arrays.fill(mean, Float.NaN));
    }

    @Override
    public void accept(float[] embedding) {
      int bag = answered[finished];
      visitor.visit(bag, instance++, embedding);
      Arrays.setAll(sum, d -> sum[d] + embedding[d]);
      if (instance == count(bag)) {
        for (int d = 0; d < width; d++) {
          means[bag][d] = (float) (sum[d] / instance);
        }
        Arrays.fill(sum, 0);
        instance = 0;
        finished++;
      }
    }

    float[][] means() {
      if (finished < answered.length) {
        throw new IllegalStateException("expected an embedding for every instance, found fewer");
      }
      return means;
    }
  }
}

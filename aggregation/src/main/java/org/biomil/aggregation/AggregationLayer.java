package org.biomil.aggregation;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.biomil.aggregation.internal.autodiff.Scope;
import org.biomil.aggregation.internal.layer.BagFormula;
import org.biomil.aggregation.internal.layer.FormulaOutputLayer;
import org.biomil.aggregation.internal.layer.FormulaRunner;
import org.biomil.aggregation.internal.layer.Link;
import org.biomil.data.BadInputException;
import org.deeplearning4j.nn.api.Layer;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * Classifies each instance of a bag and aggregates the results, as in Jin, "Go Beyond Multiple
 * Instance Neural Networks: Deep-learning Models based on Local Pattern Aggregation".
 *
 * <p>The input is {@code [batch, features, instances]} with an optional {@code [batch, instances]}
 * mask that keeps at least one instance of each bag. The output is {@code [batch, outputs]}
 * probabilities. As a graph's output, the layer takes labels of that shape and minimises their
 * cross-entropy, computed in log space so that a bag which is confidently wrong still learns.
 *
 * @serial exclude
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc 17 fails on the serial form of an internal record.
public final class AggregationLayer extends FormulaOutputLayer {
  /** What the rule is applied to. */
  public enum Level {
    /** The class probabilities that a learned classifier gives each instance. */
    SCORES,
    /** Each feature; a learned classifier then sees the pooled features. */
    EMBEDDINGS,
    /** The class probabilities of an input that already holds each instance's logits. */
    LOGITS
  }

  /** The form of W in recurrent regression (Eq. 28), {@code y(i) = f(W y(i-1) + logits(i))}. */
  public enum Recurrence {
    /** Instances are classified independently. */
    NONE,
    /** One weight. */
    SCALAR,
    /** One weight per class. */
    VECTOR,
    /** One weight per pair of classes. */
    MATRIX
  }

  @JsonProperty private final BagFormula classifier;

  @JsonProperty private final boolean first;

  @JsonCreator
  private AggregationLayer(
      @JsonProperty("classifier") BagFormula classifier, @JsonProperty("first") boolean first) {
    super(0);
    this.first = first;
    this.classifier = classifier;
  }

  /** A logistic layer with the rule {@code max} for instances of {@code features} numbers. */
  public static LayerBuilder builder(int features) {
    return new LayerBuilder(features);
  }

  /**
   * The instances' probabilities, {@code [batch, outputs, instances]}, from the latest {@code
   * output} of the network that holds {@code layer}. Padding has zeros.
   */
  public static INDArray instances(Layer layer) {
    return ((FormulaRunner) layer).report(BagFormula.INSTANCES).orElseThrow();
  }

  /** Likewise the attention weights, {@code [batch, instances]}, if the rule has any. */
  public static Optional<INDArray> weights(Layer layer) {
    return ((FormulaRunner) layer)
        .report(BagFormula.WEIGHTS)
        .map(w -> w.reshape('c', w.size(0), w.size(2)));
  }

  @Override
  protected Tensor define(Scope scope, Tensor x) {
    return classifier.logits(scope, x);
  }

  @Override
  protected boolean passesGradient() {
    return !first;
  }

  @Override
  protected Tensor activate(Tensor logits) {
    return classifier.link().probabilities(logits);
  }

  @Override
  protected Tensor loss(Tensor logits, Tensor labels) {
    return classifier.link().loss(logits, labels);
  }

  /** The settings of a layer. */
  public static final class LayerBuilder {
    private final int features;
    private Link link = new Link(1, List.of());
    private List<String> rules = List.of("max");
    private int copies = 1;
    private String global = "mean";
    private List<Integer> hidden = List.of();
    private double dropout;
    private BagFormula.Level level = BagFormula.Level.SCORES;
    private BagFormula.Recurrence recurrence = BagFormula.Recurrence.NONE;
    private double bagSize = 1;
    private boolean first;

    private LayerBuilder(int features) {
      this.features = features;
    }

    /** The rule, as {@link Aggregators} reads it. Rules joined by {@code +} each get a map. */
    public LayerBuilder rule(String text) {
      rules = List.of(text.split("\\+(?![0-9])", -1));
      return this;
    }

    /** One output, {@code [batch, 1]}: the probability of the positive class. */
    public LayerBuilder logistic() {
      return multiLabel(1);
    }

    /** One independent probability per label: {@code [batch, labels]}. */
    public LayerBuilder multiLabel(int labels) {
      link = new Link(labels, List.of());
      return this;
    }

    /**
     * Exclusive classes. The output is {@code [batch, classes]}, and each row sums to 1.
     *
     * @param prioritised those that take precedence in a bag; if none is given, all but class 0
     */
    public LayerBuilder softmax(int classes, int... prioritised) {
      IntStream chosen =
          prioritised.length > 0
              ? Arrays.stream(prioritised)
              : IntStream.range(1, Math.max(2, checkSize("classes", classes)));
      link = new Link(classes, chosen.boxed().toList());
      return this;
    }

    /** Dense ReLU layers of these sizes, applied to each instance first. */
    public LayerBuilder hidden(int... sizes) {
      hidden = Arrays.stream(sizes).boxed().toList();
      return this;
    }

    /** The share of each hidden layer's units that training drops. */
    public LayerBuilder dropout(double rate) {
      dropout = rate;
      return this;
    }

    /** This many classifier maps for each rule, and the rule that aggregates all maps. */
    public LayerBuilder maps(int count, String globalRule) {
      copies = count;
      global = globalRule;
      return this;
    }

    /** What the rule is applied to; scores unless set. */
    public LayerBuilder level(Level value) {
      level = BagFormula.Level.valueOf(value.name());
      return this;
    }

    /** Lets each instance's probabilities depend on those of the one before. */
    public LayerBuilder recurrent(Recurrence value) {
      recurrence = BagFormula.Recurrence.valueOf(value.name());
      return this;
    }

    /** The usual number of instances; see {@link Aggregator#neutralLogOdds}. */
    public LayerBuilder bagSize(double instances) {
      bagSize = instances;
      return this;
    }

    /** Skips the gradient of the input, for a layer that nothing which learns precedes. */
    public LayerBuilder firstLayer() {
      first = true;
      return this;
    }

    /**
     * The layer.
     *
     * @throws BadInputException if a rule is unknown or a setting out of range
     */
    public AggregationLayer build() {
      if (copies < 1 || copies > BagFormula.MAX_PARTS) {
        throw new BadInputException(
            "expected 1 to " + BagFormula.MAX_PARTS + " maps, found " + copies);
      }
      List<String> maps =
          Collections.nCopies(copies, rules).stream().flatMap(List::stream).toList();
      AggregationLayer layer =
          new AggregationLayer(
              new BagFormula(link, maps, global, hidden, dropout, level, recurrence, bagSize),
              first);
      layer.setNIn(features);
      layer.setNOut(link.outputs());
      return layer;
    }
  }
}

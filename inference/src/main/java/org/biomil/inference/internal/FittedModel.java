package org.biomil.inference.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.inference.Embedding;
import org.biomil.inference.Model;
import org.biomil.inference.Prediction;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Target;

/** The one implementation of {@link Model}: a description and a pool of networks. */
public final class FittedModel implements Model {
  private final Description description;
  private final NetworkPool networks;

  /** Takes over {@code network}, which is closed with the model. */
  public FittedModel(Description description, Network network) {
    this(description, new NetworkPool(description, network));
  }

  private FittedModel(Description description, NetworkPool networks) {
    this.description = description;
    this.networks = networks;
  }

  /** The implementation behind {@code model}. */
  public static FittedModel of(Model model) {
    if (model instanceof FittedModel fitted) {
      return fitted;
    }
    throw new IllegalArgumentException(
        "expected a model made by biomil, found " + model.getClass());
  }

  /** Everything but the network. */
  public Description description() {
    return description;
  }

  /** Lends the network to {@code use} while no other thread has it. */
  public <T> T withNetwork(Function<Network, T> use) {
    return networks.withOriginal(use);
  }

  @Override
  public void save(Path file) {
    Archive.write(file, ModelFile.entries(this));
  }

  @Override
  public List<Prediction> predict(Dataset data) {
    List<Bag> bags =
        description.inputs().select(data.bags().stream().map(Bag::unlabelled).toList());
    return List.copyOf(
        networks.withAny(open -> new UsableScoring(description, open).predict(bags)));
  }

  @Override
  public Prediction predict(Bag bag) {
    return predict(Dataset.of(bag.id(), List.of(bag))).get(0);
  }

  @Override
  public Prediction predict(double rate, double[]... samples) {
    return predict(Bag.of("1", Segment.of(Recording.of(channelInputs().names(), rate, samples))));
  }

  @Override
  public List<Embedding> embed(Dataset data) {
    return Embeddings.of(this, data).list();
  }

  @Override
  public Model withChannels(String... names) {
    ChannelInputs own = channelInputs();
    Inputs inputs = new ChannelInputs(List.of(names), own.units(), own.profile());
    Description d = description;
    return new FittedModel(
        new Description(d.family(), d.target(), inputs, d.decision(), d.provenance()), networks);
  }

  private ChannelInputs channelInputs() {
    if (description.inputs() instanceof ChannelInputs channels) {
      return channels;
    }
    throw new BadInputException("this " + name() + " model reads feature vectors, not channels");
  }

  @Override
  public String name() {
    return description.name();
  }

  @Override
  public List<String> channels() {
    return description.inputs() instanceof ChannelInputs c ? List.copyOf(c.names()) : List.of();
  }

  @Override
  public List<String> classes() {
    return description.target() instanceof Target.Classes c ? List.copyOf(c.names()) : List.of();
  }

  @Override
  public OptionalDouble threshold() {
    return Decision.isBinary(description.target())
        ? OptionalDouble.of(description.decision().threshold())
        : OptionalDouble.empty();
  }

  @Override
  public Map<String, String> settings() {
    return description.settings();
  }

  @Override
  public void close() {
    networks.close();
  }

  @Override
  public String toString() {
    return "Model " + name();
  }
}

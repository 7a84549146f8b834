package org.biomil.inference.internal;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Segment;

/**
 * What a model reads from a bag. It presents every bag to the network as the training bags were.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
  @JsonSubTypes.Type(value = ChannelInputs.class, name = "channels"),
  @JsonSubTypes.Type(value = FeatureInputs.class, name = "features")
})
public sealed interface Inputs permits ChannelInputs, FeatureInputs {
  /** The bags with exactly these channels or features, in order. */
  List<Bag> select(List<Bag> bags);

  /** The inputs of training data; if {@code channels} is empty, those that every recording has. */
  static Inputs of(Dataset data, List<String> channels) {
    Bag first = data.bags().get(0);
    if (first.content() instanceof Segment) {
      return ChannelInputs.of(data, channels);
    }
    if (!channels.isEmpty()) {
      throw new BadInputException(data.name() + ": holds feature vectors, so has no channels");
    }
    return new FeatureInputs(first.features().names(), first.features().width());
  }
}

package org.biomil.networks.internal.head;

import org.biomil.networks.internal.recurrent.LstmLayer;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * An alias of {@link LstmLayer}, under the name that older files store. It is a class so that
 * DL4J's own loader also finds it, in exported zips.
 */
public final class Lstm extends LstmLayer {
  @JsonCreator
  Lstm(@JsonProperty("nin") int inputs, @JsonProperty("units") int units) {
    super(inputs, units);
  }
}

package org.biomil.inference.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Warnings;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.util.ModelSerializer;

/** One of a model's graphs in DL4J's own format. */
public final class Dl4jZip {
  private Dl4jZip() {}

  /** The zip of ensemble member {@code member}, from 1. */
  public static byte[] bytes(FittedModel model, int member) {
    return model.withNetwork(network -> bytes(network.graphs(), member));
  }

  private static byte[] bytes(List<ComputationGraph> graphs, int member) {
    if (member < 1 || member > graphs.size()) {
      throw new BadInputException(
          "expected an ensemble member from 1 to " + graphs.size() + ", found " + member);
    } else if (graphs.size() > 1) {
      Warnings.warn(
          "a DL4J zip holds one network: writing member " + member + " of " + graphs.size());
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      ModelSerializer.writeModel(graphs.get(member - 1), bytes, false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}

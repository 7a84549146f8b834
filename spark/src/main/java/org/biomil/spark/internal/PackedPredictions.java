package org.biomil.spark.internal;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import org.biomil.inference.Prediction;
import org.biomil.inference.internal.Decision;
import org.biomil.inference.internal.ScoredBag;
import org.biomil.inference.internal.SignalContext;
import org.biomil.networks.internal.Scores;
import org.biomil.networks.internal.Target;
import org.jspecify.annotations.Nullable;

/** One model's predictions on their way to the driver, as JSON that keeps every digit. */
record PackedPredictions(byte[] json) implements Serializable {
  /** Not the mapper of model files, whose limits a day of beats would pass. */
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private record Content(
      Target target,
      Decision decision,
      List<String> ids,
      List<Scores> scores,
      List<@Nullable SignalContext> contexts) {}

  static PackedPredictions of(List<Prediction> predictions) throws IOException {
    List<ScoredBag> bags = predictions.stream().map(ScoredBag.class::cast).toList();
    return new PackedPredictions(
        MAPPER.writeValueAsBytes(
            new Content(
                bags.get(0).target(),
                bags.get(0).decision(),
                bags.stream().map(ScoredBag::id).toList(),
                bags.stream().map(ScoredBag::scores).toList(),
                bags.stream().map(bag -> bag.context().orElse(null)).toList())));
  }

  List<Prediction> open() {
    try {
      Content c = MAPPER.readValue(json, Content.class);
      return IntStream.range(0, c.ids().size())
          .<Prediction>mapToObj(
              i ->
                  new ScoredBag(
                      c.ids().get(i),
                      c.target(),
                      c.decision(),
                      c.scores().get(i),
                      c.contexts().get(i)))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

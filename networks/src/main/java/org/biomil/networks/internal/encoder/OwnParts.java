package org.biomil.networks.internal.encoder;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a user passes as objects in place of a neural family's own encoder and loss. */
public record OwnParts(@Nullable OwnEncoder encoder, @Nullable OwnLoss loss)
    implements Serializable {
  /** The family's own encoder and loss. */
  public static final OwnParts NONE = new OwnParts(null, null);

  /** The key under which provenance, checkpoints and search journals name an encoder. */
  public static final String ENCODER = "own-encoder";

  /** Likewise a loss. */
  public static final String LOSS = "own-loss";

  /** The user's encoder, or else {@code builtIn}. */
  public Encoder encoderOr(Encoder builtIn) {
    return encoder == null ? builtIn : encoder;
  }

  /** The classes of the encoder that are not stock, and that of the loss, by name. */
  public List<String> ownClasses() {
    return Stream.concat(
            Stream.ofNullable(encoder).flatMap(own -> own.ownClasses().stream()),
            Stream.ofNullable(loss).map(OwnLoss::className))
        .distinct()
        .toList();
  }

  /** Enough of one of the {@link #descriptions} to tell the models of a comparison apart. */
  public static String shortHash(String description) {
    int hash = description.lastIndexOf('#');
    return description.substring(hash, hash + 5);
  }

  /** Whether two runs' records name the same parts, or lack the same. */
  public static boolean sameIn(Map<String, String> run, Map<String, String> other) {
    return Stream.of(ENCODER, LOSS).allMatch(key -> Objects.equals(run.get(key), other.get(key)));
  }

  /** A line for each part, which changes whenever the part does. */
  public Map<String, String> descriptions() {
    Map<String, String> lines = new TreeMap<>();
    if (encoder != null) {
      lines.put(ENCODER, encoder.description());
    }
    if (loss != null) {
      lines.put(LOSS, loss.name());
    }
    return lines;
  }
}

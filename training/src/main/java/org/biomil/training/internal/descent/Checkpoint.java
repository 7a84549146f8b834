package org.biomil.training.internal.descent;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.inference.internal.Archive;
import org.biomil.inference.internal.Description;
import org.biomil.inference.internal.Json;
import org.biomil.inference.internal.Provenance;
import org.biomil.networks.internal.Families;
import org.biomil.networks.internal.Settings;
import org.biomil.networks.internal.encoder.OwnParts;
import org.biomil.training.internal.Pretrained;
import org.jspecify.annotations.Nullable;

/**
 * The state of every member's descent in one file, rewritten after an epoch at most every second.
 */
public final class Checkpoint {
  private static final int FORMAT = 1;
  private static final String HEADER = "checkpoint.json";

  /** Where checkpoints go, and whether to go on from the one that is there. */
  public record Place(Path file, boolean resume) {
    /** The settings, model and seed of the run that would be resumed; empty if there is none. */
    public Map<String, String> storedRun() {
      return resume && Files.exists(file)
          ? Archive.read(file, "checkpoint", archive -> header(archive).run())
          : Map.of();
    }
  }

  /** {@code run} names everything that decides the result, so that another run is refused. */
  private record Header(
      int format, Map<String, String> run, Map<Integer, List<Map<String, Double>>> curves) {}

  private final @Nullable Path file;
  private final Map<String, String> run;
  private final Map<Integer, DescentState> states = new TreeMap<>();
  private long due = System.nanoTime();

  private Checkpoint(@Nullable Path file, Map<String, String> run) {
    this.file = file;
    this.run = run;
  }

  /** The checkpoint at {@code place}; without a place, one that keeps nothing. */
  public static Checkpoint open(@Nullable Place place, Description model) {
    if (place == null) {
      return new Checkpoint(null, Map.of());
    }
    Provenance provenance = model.provenance();
    Map<String, String> run = new TreeMap<>(provenance.settings());
    run.put("model", model.family());
    run.put("preset", provenance.preset());
    run.put("seed", Long.toString(provenance.seed()));
    run.put("inputs", Json.MAPPER.valueToTree(model.inputs()).path("names").toString());
    run.put("data", provenance.data().hash());
    Checkpoint checkpoint = new Checkpoint(place.file(), run);
    if (place.resume() && Files.exists(place.file())) {
      checkpoint.states.putAll(Archive.read(place.file(), "checkpoint", checkpoint::read));
    } else if (place.resume()) {
      Warnings.warn(place.file() + ": no checkpoint to resume from; starting at the first epoch");
    }
    return checkpoint;
  }

  /** Where {@code member}, a graph of {@code size} parameters, left off. */
  synchronized Optional<DescentState> state(int member, int size) {
    DescentState state = states.get(member);
    if (state != null && state.parameters().length != size) {
      throw new BadInputException(
          file + ": expected " + size + " parameters, found " + state.parameters().length);
    }
    return Optional.ofNullable(state);
  }

  synchronized void save(int member, DescentState state) {
    if (file == null) {
      return;
    }
    states.put(member, state);
    if (System.nanoTime() - due >= 0) {
      Archive.write(file, entries());
      due = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
    }
  }

  private Map<String, byte[]> entries() {
    Map<Integer, List<Map<String, Double>>> curves = new TreeMap<>();
    Map<String, byte[]> entries = new LinkedHashMap<>();
    states.forEach(
        (member, state) -> {
          curves.put(member, state.curve());
          ByteBuffer bytes = ByteBuffer.allocate(4 * state.kept().length * Float.BYTES);
          floats(bytes).put(state.parameters()).put(state.moments()).put(state.kept());
          entries.put(entry(member), bytes.array());
        });
    entries.put(HEADER, Json.bytes(new Header(FORMAT, run, curves)));
    return entries;
  }

  private Map<Integer, DescentState> read(Archive archive) throws IOException {
    Header header = header(archive);
    String family = Objects.requireNonNull(run.get("model"));
    requireSame("model", header.run().getOrDefault("model", family));
    if (!Objects.equals(header.run().get(Pretrained.KEY), run.get(Pretrained.KEY))) {
      throw new BadInputException(
          "is from another run, which started from other weights; repeat that command with the same --init, or train without resuming");
    }
    if (!OwnParts.sameIn(header.run(), run)) {
      throw new BadInputException(
          "is from another run, with another encoder or loss; repeat that run, or train without resuming");
    }
    Settings.withoutAliases(Families.named(family).settingsType(), header.run())
        .forEach(this::requireSame);
    Map<Integer, DescentState> found = new TreeMap<>();
    for (Map.Entry<Integer, List<Map<String, Double>>> curve : header.curves().entrySet()) {
      FloatBuffer values = floats(ByteBuffer.wrap(archive.bytes(entry(curve.getKey()))));
      int size = values.remaining() / 4;
      DescentState state =
          new DescentState(
              List.copyOf(curve.getValue()), new float[size], new float[2 * size], new float[size]);
      values.get(state.parameters()).get(state.moments()).get(state.kept());
      found.put(curve.getKey(), state);
    }
    return found;
  }

  private static Header header(Archive archive) throws IOException {
    return Json.MAPPER.treeToValue(archive.header(HEADER, FORMAT), Header.class);
  }

  private void requireSame(String name, String then) {
    if (!then.equals(run.get(name))) {
      throw new BadInputException(
          "is from another run: its "
              + name
              + " was "
              + then
              + " and is now "
              + run.get(name)
              + "; repeat that command, or train without resuming");
    }
  }

  private static String entry(int member) {
    return "members/" + member + ".bin";
  }

  private static FloatBuffer floats(ByteBuffer bytes) {
    return bytes.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
  }
}

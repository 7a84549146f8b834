package org.biomil.inference.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Causes;
import org.biomil.networks.internal.Families;
import org.biomil.networks.internal.Family;
import org.biomil.networks.internal.Network;
import org.biomil.networks.internal.Stored;
import org.biomil.networks.internal.Target;
import org.biomil.networks.internal.encoder.LayerJson;
import org.biomil.networks.internal.encoder.StackLayer;
import org.deeplearning4j.nn.graph.ComputationGraph;

/** The model file, as docs/model-format.md specifies it. */
public final class ModelFile {
  /** The format version that is written, and the latest that is read. */
  public static final int FORMAT = 2;

  private static final String HEADER = "model.json";
  private static final int MAX_GRAPHS = 64;

  private ModelFile() {}

  private record Header(int format, Description model, int graphs, JsonNode state) {}

  private record StoredNetwork(Target target, List<ComputationGraph> graphs, JsonNode json)
      implements Stored {
    @Override
    public <T extends Record> T state(Class<T> type) {
      return Json.MAPPER.convertValue(json, type);
    }
  }

  /** Whether {@code file} is a zip archive with a model's header in it. */
  public static boolean looksLikeModel(Path file) {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      return zip.getEntry(HEADER) != null;
    } catch (IOException e) {
      return false;
    }
  }

  /** The content of the file of {@code model}, by entry. */
  public static Map<String, byte[]> entries(FittedModel model) {
    return model.withNetwork(network -> entries(model.description(), network));
  }

  static Map<String, byte[]> entries(Description description, Network network) {
    List<ComputationGraph> graphs = network.graphs();
    JsonNode state = Json.MAPPER.valueToTree(network.state());
    Map<String, byte[]> entries = new LinkedHashMap<>();
    entries.put(HEADER, Json.bytes(new Header(FORMAT, description, graphs.size(), state)));
    for (int g = 0; g < graphs.size(); g++) {
      ComputationGraph graph = graphs.get(g);
      entries.put(
          "graphs/" + g + ".json",
          graph.getConfiguration().toJson().getBytes(StandardCharsets.UTF_8));
      entries.put("graphs/" + g + ".bin", GraphCodec.parameters(graph));
    }
    requireLoadable(entries, ownClasses(network));
    return entries;
  }

  /** The classes that a program must register to load {@code network}. */
  public static List<Class<?>> ownClasses(Network network) {
    return network.graphs().stream()
        .flatMap(graph -> Arrays.stream(graph.getLayers()))
        .map(layer -> layer.conf().getLayer())
        .filter(StackLayer.class::isInstance)
        .flatMap(layer -> ((StackLayer) layer).ownClasses().stream())
        .distinct()
        .toList();
  }

  /** Loads the model as a later run would, so that no file is written that cannot be read. */
  private static void requireLoadable(Map<String, byte[]> entries, List<Class<?>> own) {
    try {
      Archive.read(entries, archive -> model(archive, own)).close();
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          "the model is not saved, as it could not be loaded again: " + Causes.describe(e), e);
    }
  }

  /** Reads the model in {@code file}. */
  public static FittedModel read(Path file) {
    return read(file, List.of());
  }

  /** Likewise, where the file may also name the classes in {@code registered}. */
  public static FittedModel read(Path file, List<Class<?>> registered) {
    return Archive.read(file, "model", archive -> model(archive, registered));
  }

  /** The model whose {@link #entries(FittedModel) entries} these are. */
  public static FittedModel read(Map<String, byte[]> entries, List<Class<?>> registered) {
    try {
      return Archive.read(entries, archive -> model(archive, registered));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static FittedModel model(Archive archive, List<Class<?>> registered) throws IOException {
    LayerJson reader = LayerJson.allowing(registered);
    Header header = header(archive);
    Family<?> family = Families.named(header.model().family());
    List<ComputationGraph> graphs = new ArrayList<>();
    for (int g = 0; g < header.graphs(); g++) {
      graphs.add(
          GraphCodec.graph(
              archive.json("graphs/" + g + ".json"),
              archive.bytes("graphs/" + g + ".bin"),
              reader));
    }
    Stored stored = new StoredNetwork(header.model().target(), List.copyOf(graphs), header.state());
    return new FittedModel(header.model(), family.restore(stored));
  }

  private static Header header(Archive archive) throws IOException {
    JsonNode json = archive.header(HEADER, FORMAT);
    rejectNulls(json.path("model"));
    Header header = Json.MAPPER.treeToValue(json, Header.class);
    if (!header.model().decision().suits(header.model().target())) {
      throw new IOException("expected one threshold or weight for each class");
    }
    if (header.graphs() < 1 || header.graphs() > MAX_GRAPHS) {
      throw new IOException("expected 1 to " + MAX_GRAPHS + " graphs, found " + header.graphs());
    }
    return header;
  }

  private static void rejectNulls(JsonNode node) throws IOException {
    if (node.isNull()) {
      throw new IOException(HEADER + " has a null value");
    }
    for (JsonNode child : node) {
      rejectNulls(child);
    }
  }
}

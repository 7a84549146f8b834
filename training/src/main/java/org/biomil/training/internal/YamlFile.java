package org.biomil.training.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.files.AtomicFiles;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TextFiles;

/** Small YAML files of names and values. */
public final class YamlFile {
  private static final int MAX_BYTES = 1 << 20;
  private static final YAMLMapper MAPPER =
      YAMLMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(YAMLGenerator.Feature.MINIMIZE_QUOTES)
          .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER)
          .build();

  private YamlFile() {}

  /** The mapping at the top of {@code file}; empty if the file is. */
  public static JsonNode read(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file, "no such file");
    }
    try {
      if (Files.size(file) > MAX_BYTES) {
        throw new BadInputException(file, "is larger than the limit of 1 MB for settings");
      }
      String text = plainText(file);
      JsonNode root = MAPPER.readTree(text);
      if (root.isMissingNode() || root.isNull()) {
        return MAPPER.createObjectNode();
      }
      if (!(root instanceof ObjectNode)) {
        throw notNamesAndValues(file, text);
      }
      return root;
    } catch (JsonProcessingException e) {
      String place = e.getLocation() == null ? "" : "line " + e.getLocation().getLineNr() + ": ";
      String cause = e.getOriginalMessage().lines().findFirst().orElse("");
      throw new BadInputException(file + ": " + place + "not valid YAML: " + cause, e);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read: " + e.getMessage(), e);
    }
  }

  /** Writes {@code values} atomically. */
  public static void write(Path file, Map<String, ?> values) {
    AtomicFiles.writeText(file, out -> out.write(MAPPER.writeValueAsString(values)));
  }

  /** A scalar as text, or a list of scalars as comma-separated text. */
  public static String text(Path file, String name, JsonNode value) {
    if (value.isObject() || value.valueStream().anyMatch(JsonNode::isContainerNode)) {
      throw new BadInputException(file, name + ": expected a value or a list of values");
    }
    if (value.isArray()) {
      return String.join(",", value.valueStream().map(JsonNode::asText).toList());
    }
    return value.isNull() ? "" : value.asText();
  }

  /** Text pasted from a web page or a document has spaces that YAML does not take for such. */
  private static String plainText(Path file) throws IOException {
    StringWriter text = new StringWriter();
    try (Reader reader = TextFiles.open(file)) {
      reader.transferTo(text);
    }
    return text.toString().replaceAll("\\p{Zs}", " ").replaceAll("[\\uFEFF\\u200B]", "");
  }

  private static BadInputException notNamesAndValues(Path file, String text) {
    List<String> lines = text.lines().map(String::strip).toList();
    int first = (int) lines.stream().takeWhile(line -> line.matches("|#.*|---")).count();
    return new BadInputException(
        file,
        "line %s: expected lines of the form 'name: value', with a space after the colon, found %s"
            .formatted(first + 1, Table.show(first < lines.size() ? lines.get(first) : "")));
  }
}

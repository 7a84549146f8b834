package org.biomil.networks.internal.encoder;

import java.io.IOException;
import java.io.StringWriter;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Causes;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.nd4j.shade.jackson.core.JsonGenerator;
import org.nd4j.shade.jackson.core.type.WritableTypeId;
import org.nd4j.shade.jackson.core.util.JsonGeneratorDelegate;
import org.nd4j.shade.jackson.databind.JavaType;
import org.nd4j.shade.jackson.databind.ObjectMapper;
import org.nd4j.shade.jackson.databind.type.TypeFactory;
import org.nd4j.shade.jackson.databind.util.LookupCache;

/**
 * Reads DL4J's JSON, which names classes. Only biomil's, DL4J's ordinary ones and those that the
 * program has registered are looked up; Jackson then checks that each is the kind of layer,
 * activation or loss that its place expects.
 */
public final class LayerJson {
  private static final Pattern STOCK =
      Pattern.compile(
          "(org\\.biomil\\.(aggregation|losses|networks)(\\.\\w+)*"
              + "|org\\.deeplearning4j\\.nn\\.conf\\.layers"
              + "(\\.(convolutional|misc|recurrent|util))?"
              + "|org\\.deeplearning4j\\.nn\\.conf\\."
              + "(constraint|distribution|dropout|graph|inputs|weightnoise)"
              + "|org\\.deeplearning4j\\.nn\\.weights"
              + "|org\\.nd4j\\.linalg\\.(activations\\.impl|learning\\.config"
              + "|learning\\.regularization|lossfunctions\\.impl|schedule))\\.[\\w$]+");

  private static final LayerJson PLAIN = new LayerJson(List.of());

  private final ObjectMapper mapper;

  /**
   * Some JSON.
   *
   * @param own the classes in it that must be registered to read it
   */
  public record Written(String json, Set<Class<?>> own) {}

  private LayerJson(Collection<Class<?>> registered) {
    mapper = NeuralNetConfiguration.mapper().copy().setTypeFactory(new KnownTypes(registered));
  }

  /** Whether {@code type} is biomil's or an ordinary one of DL4J's, which need no registering. */
  public static boolean isStock(Class<?> type) {
    return STOCK.matcher(type.getName()).matches();
  }

  /** A reader that also accepts {@code registered}. */
  public static LayerJson allowing(Collection<Class<?>> registered) {
    return registered.isEmpty() ? PLAIN : new LayerJson(registered);
  }

  /**
   * The configuration in {@code json}.
   *
   * @throws BadInputException if it names a class that is not allowed
   */
  public <T> T read(String json, Class<T> type) throws IOException {
    try {
      return mapper.readValue(json, type);
    } catch (IOException | RuntimeException e) {
      for (Throwable cause : Causes.chain(e)) {
        if (cause instanceof BadInputException bad) {
          throw bad;
        }
      }
      throw e;
    }
  }

  /** A layer, a loss or a whole configuration as DL4J writes it. */
  public static Written write(Object value) throws IOException {
    Set<Class<?>> own = new LinkedHashSet<>();
    StringWriter text = new StringWriter();
    ObjectMapper writer = NeuralNetConfiguration.mapper();
    try (JsonGenerator generator =
        new JsonGeneratorDelegate(writer.getFactory().createGenerator(text), false) {
          @Override
          public WritableTypeId writeTypePrefix(WritableTypeId id) throws IOException {
            if (!isStock(id.forValue.getClass())) {
              own.add(id.forValue.getClass());
            }
            return super.writeTypePrefix(id);
          }
        }) {
      writer.writeValue(generator, value);
    }
    return new Written(text.toString(), own);
  }

  /** Jackson turns every name into a class here, wherever in the JSON the name stands. */
  private static final class KnownTypes extends TypeFactory {
    private final Map<String, Class<?>> registered = new HashMap<>();

    KnownTypes(Collection<Class<?>> classes) {
      super((LookupCache<Object, JavaType>) null);
      classes.forEach(type -> registered.put(type.getName(), type));
    }

    @Override
    public Class<?> findClass(String name) throws ClassNotFoundException {
      Class<?> known = registered.get(name);
      if (known != null) {
        return known;
      } else if (STOCK.matcher(name).matches()) {
        return Class.forName(name, false, LayerJson.class.getClassLoader());
      }
      throw new BadInputException(
          "it names the unknown class "
              + name
              + "; a Java program that trusts that class passes it to Model.load");
    }
  }
}

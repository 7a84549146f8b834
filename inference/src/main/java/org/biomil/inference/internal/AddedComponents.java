package org.biomil.inference.internal;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import org.biomil.networks.internal.Added;

/** Gives the {@link Added} components of a record their values where a file lacks them. */
final class AddedComponents extends BeanDeserializerModifier {
  @Override
  public JsonDeserializer<?> modifyDeserializer(
      DeserializationConfig config, BeanDescription bean, JsonDeserializer<?> plain) {
    Class<?> type = bean.getBeanClass();
    return type.isRecord()
            && Arrays.stream(type.getRecordComponents())
                .anyMatch(part -> part.isAnnotationPresent(Added.class))
        ? new Completing(plain)
        : plain;
  }

  private static final class Completing extends DelegatingDeserializer {
    Completing(JsonDeserializer<?> plain) {
      super(plain);
    }

    @Override
    protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> plain) {
      return new Completing(plain);
    }

    @Override
    public Object deserialize(JsonParser parser, DeserializationContext context)
        throws IOException {
      JsonNode json = context.readTree(parser);
      for (RecordComponent part : handledType().getRecordComponents()) {
        Added added = part.getAnnotation(Added.class);
        if (added != null && json instanceof ObjectNode fields) {
          fields.putIfAbsent(part.getName(), Json.MAPPER.readTree(added.value()));
        }
      }
      try (JsonParser whole = json.traverse(parser.getCodec())) {
        whole.nextToken();
        return super.deserialize(whole, context);
      }
    }
  }
}

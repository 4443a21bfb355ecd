package dev.skillstream.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.wire.BuiltInRegistry;
import dev.skillstream.wire.SchemaRegistry;
import dev.skillstream.wire.Topics;
import dev.skillstream.wire.Wire;
import io.apicurio.registry.rest.client.RegistryClient;
import io.apicurio.registry.rest.client.RegistryClientFactory;
import io.apicurio.registry.rest.client.exception.NotFoundException;
import io.apicurio.registry.rest.v2.beans.IfExists;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Schema ids from an Apicurio Registry. They are its content ids, which is what its Confluent-
 * compatible API gives to stock serializers.
 */
public final class ApicurioRegistry implements SchemaRegistry {
  private final RegistryClient client;
  private final Map<Schema, Integer> ids = new HashMap<>();

  /** Registers every schema that ships with this version. */
  public ApicurioRegistry(String url, Topics topics) {
    client = RegistryClientFactory.create(url);
    BuiltInRegistry shipped = new BuiltInRegistry();
    for (Schema schema : shipped.all()) {
      ids.put(
          schema,
          Math.toIntExact(
              client
                  .createArtifact(
                      "default",
                      BuiltInRegistry.subjectOf(schema, topics),
                      null,
                      "AVRO",
                      IfExists.RETURN_OR_UPDATE,
                      false,
                      new ByteArrayInputStream(schema.toString().getBytes(UTF_8)))
                  .getContentId()));
    }
    // The generated classes' schemas differ from the shipped ones in Java-only properties.
    Wire.types()
        .forEach(
            type -> ids.put(type, requireNonNull(ids.get(shipped.schemaOf(shipped.idOf(type))))));
  }

  @Override
  public int idOf(Schema schema) {
    return requireNonNull(ids.get(schema));
  }

  @Override
  public @Nullable Schema schemaOf(int id) {
    for (Map.Entry<Schema, Integer> known : ids.entrySet()) {
      if (known.getValue() == id) {
        return known.getKey();
      }
    }
    try (InputStream content = client.getContentById(id)) {
      return new Schema.Parser().parse(new String(content.readAllBytes(), UTF_8));
    } catch (NotFoundException | AvroRuntimeException e) {
      return null;
    } catch (IOException | RuntimeException e) {
      throw new IllegalStateException("The schema registry did not answer for id " + id, e);
    }
  }
}

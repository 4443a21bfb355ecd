package dev.skillstream.wire;

import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Where the schema ids in a record's framing come from. Implementations are thread-safe. */
public interface SchemaRegistry {
  /** The id to write for one of this version's schemas. */
  int idOf(Schema schema);

  /**
   * The schema that a record was written with, or null if there is no such id.
   *
   * @throws IllegalStateException if the registry cannot be asked; that is no verdict on the record
   */
  @Nullable Schema schemaOf(int id);
}

package dev.skillstream.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.fact.FactList;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaCompatibility.SchemaCompatibilityType;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.Test;

class SchemaContractTest {
  private final BuiltInRegistry registry = new BuiltInRegistry();

  @Test
  void everyRecordFieldAndEnumHasADoc() {
    List<String> undocumented = new ArrayList<>();
    registry.all().forEach(schema -> collectUndocumented(schema, undocumented));
    assertThat(undocumented).isEmpty();
  }

  @Test
  void aChangedSchemaNeedsANewFileInTheRegistry() {
    assertThat(Wire.types()).allSatisfy(schema -> assertThat(registry.find(schema)).isPresent());
  }

  @Test
  void everySchemaReadsTheReleasedOnesAndAllButCommandsAreReadByThem() {
    for (Schema current : Wire.types()) {
      assertThat(
              registry.all().stream()
                  .filter(released -> released.getFullName().equals(current.getFullName())))
          .isNotEmpty()
          .allSatisfy(
              released ->
                  assertThat(
                          current.getName().equals("Command")
                              ? reads(current, released)
                              : areCompatible(current, released))
                      .as(current.getName())
                      .isTrue());
    }
  }

  @Test
  void everyFactOutsideTheListIsShippedAsItsClassWritesIt() throws Exception {
    String listed = FactList.getClassSchema().toString();
    try (Stream<Path> files = Files.list(Path.of("src/main/avro/fact"))) {
      for (Path file : files.toList()) {
        String name = file.getFileName().toString().replace(".avsc", "");
        Schema schema = AvroModel.create().getSchema(Class.forName("dev.skillstream.fact." + name));
        assertThat(
                listed.contains("\"name\":\"" + name + "\"") || registry.find(schema).isPresent())
            .as(name)
            .isTrue();
      }
    }
  }

  /** Its Confluent-compatible API unquotes that default, and then cannot parse the schema. */
  @Test
  void noDefaultIsTheTextThatApicurioRewrites() {
    assertThat(registry.all()).noneMatch(schema -> schema.toString().contains(":\"{}\""));
  }

  @Test
  void releasedIdsKeepTheirSchemas() {
    assertThat(
            registry.all().stream()
                .map(
                    schema ->
                        schema.getName()
                            + " "
                            + Long.toHexString(SchemaNormalization.parsingFingerprint64(schema))))
        .startsWith(
            "Command 5611ee4cdc4cdf48",
            "Chunk cc100f670ee7e484",
            "Event 84abb20663a40afa",
            "LinkDelta 48f772e08d7d9125",
            "Outcome 1a55cc4650f33ca0",
            "DeadLetter 652aa494d594cc5b",
            "Command 3e248876fe4b498",
            "FactList 59da06d8642d21dd",
            "Command f555e847350a407d",
            "SessionOpened 57b86ad612ff78d2",
            "SkillsShared 24a393013d50aab8",
            "SkillsUnshared 6dc34f53cafaac35",
            "CommitImported 4e7299edda388408",
            "GraphEntry 11d68d2f416f7141",
            "GraphChange de5a698902313460",
            "OutcomeDetails 9f53991949432806");
  }

  private static boolean areCompatible(Schema one, Schema other) {
    return reads(one, other) && reads(other, one);
  }

  private static boolean reads(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer).getType()
        == SchemaCompatibilityType.COMPATIBLE;
  }

  private static void collectUndocumented(Schema schema, List<String> found) {
    switch (schema.getType()) {
      case UNION -> schema.getTypes().forEach(type -> collectUndocumented(type, found));
      case ARRAY -> collectUndocumented(schema.getElementType(), found);
      case RECORD ->
          schema
              .getFields()
              .forEach(
                  field -> {
                    if (field.doc() == null) {
                      found.add(schema.getName() + "." + field.name());
                    }
                    collectUndocumented(field.schema(), found);
                  });
      default -> {}
    }
    if (Set.of(Schema.Type.RECORD, Schema.Type.ENUM).contains(schema.getType())
        && schema.getDoc() == null) {
      found.add(schema.getName());
    }
  }

  /** A header names its schema by fingerprint, so a changed one must go on knowing this. */
  @Test
  void factsKeepTheirSchema() {
    assertThat(
            Long.toHexString(SchemaNormalization.parsingFingerprint64(FactList.getClassSchema())))
        .isEqualTo("59da06d8642d21dd");
  }
}

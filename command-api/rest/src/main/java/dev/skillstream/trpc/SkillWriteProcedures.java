package dev.skillstream.trpc;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.Range;
import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.message.Uuid;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.query.Resource;
import dev.skillstream.read.Reads;
import dev.skillstream.skill.SkillCopies;
import dev.skillstream.skill.SkillWrites;
import dev.skillstream.skill.Targets;
import dev.skillstream.value.Node;
import dev.skillstream.value.ResourceKind;
import dev.skillstream.wire.Words;
import dev.skillstream.write.Intent;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The mutations of {@code skills.*}. */
record SkillWriteProcedures(Reads reads, SkillWrites skillWrites, SkillCopies skillCopies) {
  record Addressed(@Uuid String id, @Nullable @Range Integer expectedVersion) {}

  record Placed(@Nullable @Uuid String vaultId) {}

  record Copy(
      @Uuid String id,
      @Nullable String slug,
      @Nullable String name,
      @Nullable @Uuid String vaultId) {}

  List<Procedure> all() {
    return List.of(
        Procedure.mutation("skills.create", this::create),
        Procedure.mutation("skills.update", this::update),
        Procedure.mutation(
            "skills.delete",
            Addressed.class,
            (caller, input) -> {
              skillWrites.delete(
                  intent(caller, input),
                  reads.read(caller, reading -> Targets.anyones(reading, input.id)));
              return Map.of("success", true);
            }),
        Procedure.mutation(
            "skills.duplicate",
            Copy.class,
            (caller, input) ->
                answer(
                    caller,
                    skillCopies.duplicate(
                        Intent.of(caller), input.id, input.vaultId, input.slug, input.name))));
  }

  private Object create(Caller caller, JsonNode json) {
    Procedure.bind(json, Placed.class);
    json.path("resources").forEach(SkillWriteProcedures::defaultKind);
    return answer(
        caller, skillWrites.create(Intent.of(caller), Procedure.bind(json, NewSkill.class)));
  }

  private Object update(Caller caller, JsonNode json) {
    Addressed address = Procedure.bind(json, Addressed.class);
    json.path("resources").forEach(SkillWriteProcedures::defaultKind);
    SkillPatch patch = Procedure.bind(json, SkillPatch.class);
    Node skill = reads.read(caller, reading -> Targets.anyones(reading, address.id));
    List<ResourceInput> resources = patch.resources();
    if (resources != null) {
      Set<String> binary =
          reads
              .read(
                  caller,
                  reading ->
                      Optional.ofNullable(reading.visible(address.id))
                          .map(reading::files)
                          .orElse(List.of()))
              .stream()
              .filter(Resource::binary)
              .map(Resource::id)
              .collect(Collectors.toSet());
      patch =
          patch.withResources(
              resources.stream()
                  .filter(resource -> !resource.deletes() || resource.id() != null)
                  .map(
                      resource ->
                          binary.contains(resource.id()) ? keepingBytes(resource) : resource)
                  .toList());
    }
    return answer(caller, skillWrites.update(intent(caller, address), skill, patch));
  }

  /** A new resource is a reference unless it says otherwise; elsewhere its folder would decide. */
  private static void defaultKind(JsonNode resource) {
    if (resource instanceof ObjectNode fields && !fields.has("id") && !fields.has("kind")) {
      fields.put("kind", Words.of(ResourceKind.REFERENCE));
    }
  }

  /** Undoes what {@link Shapes#res} made of a binary resource. */
  private static ResourceInput keepingBytes(ResourceInput sent) {
    ObjectNode metadata = sent.metadata();
    return new ResourceInput(
        sent.id(),
        sent.path(),
        sent.kind(),
        "".equals(sent.content()) ? null : sent.content(),
        sent.contentBase64(),
        metadata == null ? null : metadata.without("binary"),
        sent.delete());
  }

  private static Intent intent(Caller caller, Addressed address) {
    return new Intent(caller, null, null, false, address.expectedVersion);
  }

  private Object answer(Caller caller, Outcome outcome) {
    Object skill = skillWrites.result(caller, outcome, document -> Shapes.whole(document, false));
    List<String> warnings = skillWrites.warningsOf(caller, outcome);
    return warnings.isEmpty() ? skill : new Warned(skill, warnings);
  }

  private record Warned(@JsonUnwrapped Object skill, List<String> warnings) {}
}

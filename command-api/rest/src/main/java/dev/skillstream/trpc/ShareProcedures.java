package dev.skillstream.trpc;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.json.Json;
import dev.skillstream.link.Graphs;
import dev.skillstream.message.Bundle;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Uuid;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.share.Shares;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.SkillCopies;
import dev.skillstream.write.Intent;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The shares of Better Skills, on our share links. Its {@code shareId} is a link's secret. */
record ShareProcedures(Reads reads, Shares shares, SkillCopies skillCopies) {
  record OfSkill(@Uuid String skillId) {}

  record OfShare(@Uuid String shareId, @Nullable @Uuid String skillId) {}

  record Included(String id, String slug, String name) {}

  record Stats(int skills, int resources, int links) {}

  record Summary(List<Included> includedSkills, Stats stats) {}

  record Preview(String rootSkillId, @JsonUnwrapped Summary summary) {}

  record Shown(
      String shareId,
      String createdAt,
      ObjectNode rootSkill,
      ObjectNode activeSkill,
      @JsonUnwrapped Summary summary) {}

  record Packed(
      String shareId,
      String rootSkillId,
      String createdAt,
      List<Included> includedSkills,
      List<ObjectNode> skills) {}

  List<Procedure> all() {
    return List.of(
        Procedure.query(
            "skills.previewShare",
            OfSkill.class,
            (caller, input) -> {
              Bundle bundle = shares.preview(caller, vaultOf(caller, input), input.skillId);
              return new Preview(
                  input.skillId, reads.read(caller, reading -> summary(reading, bundle)));
            }),
        Procedure.mutation(
            "skills.createShare",
            OfSkill.class,
            (caller, input) ->
                Map.of(
                    "shareId",
                    shares
                        .create(
                            Intent.of(caller), vaultOf(caller, input), input.skillId, false, null)
                        .secret())),
        Procedure.open("skills.getShareById", OfShare.class, this::show),
        Procedure.open(
            "skills.getShareInstallPackage",
            OfShare.class,
            input -> {
              Shares.Opened share = open(input);
              List<Included> included = included(share.bundle());
              share.bundle().skills().forEach(skill -> shares.downloaded(share, skill));
              return new Packed(
                  input.shareId,
                  included.get(0).id,
                  share.share().createdAt(),
                  included,
                  included.stream()
                      .map(
                          skill ->
                              shared(
                                  share,
                                  skill.id,
                                  List.of("frontmatter"),
                                  "path",
                                  "kind",
                                  "renderedContent"))
                      .toList());
            }),
        Procedure.open("skills.graphForShare", OfShare.class, this::graph),
        Procedure.mutation("skills.importShare", OfShare.class, this::copy));
  }

  private String vaultOf(Caller caller, OfSkill input) {
    return reads.read(caller, reading -> reading.skill(input.skillId, null)).vaultId();
  }

  private Shares.Opened open(OfShare input) {
    Shares.Opened share = shares.open(input.shareId);
    if (share.bundle().skills().isEmpty()) {
      throw Failure.notFound("Shared skill");
    }
    return share;
  }

  private Object show(OfShare input) {
    Shares.Opened share = open(input);
    String root = share.bundle().ids().get(0);
    Function<String, ObjectNode> skill =
        id ->
            shared(
                share,
                id,
                List.of(),
                "id",
                "path",
                "kind",
                "content",
                "renderedContent",
                "metadata");
    return new Shown(
        input.shareId,
        share.share().createdAt(),
        skill.apply(root),
        skill.apply(
            input.skillId != null && share.bundle().ids().contains(input.skillId)
                ? input.skillId
                : root),
        share.read(reading -> summary(reading, share.bundle())));
  }

  /** It names no vault and no author. */
  private static ObjectNode shared(
      Shares.Opened share, String id, List<String> more, String... ofResources) {
    ObjectNode skill;
    try {
      skill =
          (ObjectNode)
              Json.parse(
                  Json.MAPPER.writeValueAsString(
                      Shapes.whole(
                          share.read(
                              reading ->
                                  Document.load(reading, reading.skill(id, null), file -> true)),
                          true)));
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
    skill.path("resources").forEach(resource -> ((ObjectNode) resource).retain(ofResources));
    return skill.retain(
        Stream.concat(
                more.stream(),
                Stream.of(
                    "id",
                    "slug",
                    "name",
                    "description",
                    "originalMarkdown",
                    "renderedMarkdown",
                    "sourceUrl",
                    "sourceIdentifier",
                    "resources"))
            .toList());
  }

  private Object graph(OfShare input) {
    Shares.Opened share = open(input);
    Shapes.Graph graph =
        share.read(
            reading -> Shapes.graph(reading, new Graphs(reading).among(share.bundle().ids())));
    ObjectNode json = Json.MAPPER.valueToTree(graph);
    json.path("nodes").forEach(node -> ((ObjectNode) node).putNull("updatedAt").putNull("vault"));
    int index = 0;
    for (JsonNode edge : json.path("edges")) {
      String target = edge.path("target").asText();
      ((ObjectNode) edge)
          .put(
              "id",
              edge.path("id").asText().startsWith("parent-")
                  ? "share-parent-" + target
                  : "share-link-" + index++ + "-" + edge.path("source").asText() + "-" + target);
    }
    return json;
  }

  private Object copy(Caller caller, OfShare input) {
    Shares.Opened share = open(input);
    Stats stats = share.read(reading -> summary(reading, share.bundle())).stats;
    Map<String, String> copies =
        skillCopies.copyAll(Intent.of(caller), share::view, share.bundle().ids());
    share.bundle().skills().forEach(skill -> shares.downloaded(share, skill));
    return Map.of(
        "rootSkillId",
        requireNonNull(copies.get(share.bundle().ids().get(0))),
        "importedSkills",
        stats.skills,
        "importedResources",
        stats.resources,
        "importedLinks",
        stats.links);
  }

  private static Summary summary(Reading reading, Bundle bundle) {
    Graphs.Slice slice = new Graphs(reading).among(bundle.ids());
    return new Summary(
        included(bundle),
        new Stats(slice.skills().size(), slice.resources().size(), slice.links().size()));
  }

  /** The root first, the others by name. */
  private static List<Included> included(Bundle bundle) {
    return Stream.concat(
            bundle.skills().stream().limit(1),
            bundle.skills().stream().skip(1).sorted(Comparator.comparing(Bundle.Entry::name)))
        .map(skill -> new Included(skill.id(), skill.slug(), skill.name()))
        .toList();
  }
}

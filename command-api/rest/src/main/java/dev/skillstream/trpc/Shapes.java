package dev.skillstream.trpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.json.Json;
import dev.skillstream.link.Graphs;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FolderStyle;
import dev.skillstream.mentions.NameStyle;
import dev.skillstream.message.Item;
import dev.skillstream.message.VaultView;
import dev.skillstream.query.Outline;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.Items;
import dev.skillstream.skill.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Our skills in the shapes of Better Skills. */
final class Shapes {
  private static final int SNIPPET = 200;

  record Whole(
      @JsonUnwrapped Item item,
      String originalMarkdown,
      String renderedMarkdown,
      List<Res> resources) {}

  record Res(
      String id,
      String skillId,
      String path,
      String kind,
      String content,
      String renderedContent,
      @JsonRawValue String metadata,
      String createdAt,
      String updatedAt) {}

  record OwnedRes(@JsonUnwrapped Res resource, String skillSlug, String skillName) {}

  record Synced(
      String id,
      String slug,
      String name,
      String description,
      String originalMarkdown,
      String renderedMarkdown,
      @Nullable String sourceUrl,
      @Nullable String sourceIdentifier,
      String updatedAt,
      @JsonRawValue String frontmatter,
      VaultView vault,
      List<SyncedFile> resources) {}

  record SyncedFile(String path, String renderedContent) {}

  record Vertex(
      String id,
      String type,
      String label,
      @Nullable String description,
      @Nullable String slug,
      @Nullable String parentSkillId,
      @Nullable String kind,
      @Nullable String contentSnippet,
      String updatedAt,
      VaultView vault) {}

  record Edge(String id, String source, String target, String kind) {}

  record Graph(List<Vertex> nodes, List<Edge> edges) {}

  private Shapes() {}

  static Whole whole(Document document, boolean linked) {
    return new Whole(
        Items.of(document.skill(), document.vault()),
        document.markdown().value(),
        render(document, Drafts.MAIN_FILE, document.markdown(), linked),
        document.resources().stream().map(resource -> res(document, resource, linked)).toList());
  }

  /** tRPC has only strings, so binary content shows as empty, and its metadata says why. */
  static Res res(Document document, Resource resource, boolean linked) {
    Text text = document.textOf(resource);
    String metadata =
        resource.binary()
            ? ((ObjectNode) Json.parse(resource.metadata())).put("binary", true).toString()
            : resource.metadata();
    return new Res(
        resource.id(),
        resource.skillId(),
        resource.path(),
        resource.kind(),
        text.value(),
        render(document, resource.path(), text, linked),
        metadata,
        resource.createdAt(),
        resource.updatedAt());
  }

  static Synced synced(Document document, String updatedAt) {
    Skill skill = document.skill();
    Whole whole = whole(document, false);
    return new Synced(
        skill.id(),
        skill.slug(),
        skill.name(),
        skill.description(),
        whole.originalMarkdown,
        whole.renderedMarkdown,
        skill.sourceUrl(),
        skill.sourceIdentifier(),
        updatedAt,
        skill.frontmatter(),
        whole.item.vault(),
        whole.resources.stream()
            .map(resource -> new SyncedFile(resource.path, resource.renderedContent))
            .toList());
  }

  static Graph graph(Reading reading, Graphs.Slice slice) {
    Map<String, VaultView> vaults = new HashMap<>();
    List<Vertex> nodes = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    Map<String, String> descriptions = reading.descriptions(slice.skills());
    for (Outline skill : slice.skills()) {
      VaultView vault = VaultView.of(reading.caller().vault(skill.vaultId()));
      vaults.put(skill.id(), vault);
      nodes.add(
          new Vertex(
              skill.id(),
              "skill",
              skill.name(),
              descriptions.get(skill.id()),
              skill.slug(),
              null,
              null,
              snippet(reading, skill.id(), skill.markdownHash()),
              skill.updatedAt(),
              vault));
    }
    slice
        .links()
        .forEach(
            link -> edges.add(new Edge(link.id(), link.sourceId(), link.targetId(), link.kind())));
    for (Resource resource : slice.resources()) {
      nodes.add(
          new Vertex(
              resource.id(),
              "resource",
              resource.path(),
              null,
              null,
              resource.skillId(),
              resource.kind(),
              resource.binary()
                  ? null
                  : snippet(reading, resource.skillId(), resource.contentHash()),
              resource.updatedAt(),
              requireNonNull(vaults.get(resource.skillId()))));
      edges.add(new Edge("parent-" + resource.id(), resource.skillId(), resource.id(), "parent"));
    }
    return new Graph(nodes, edges);
  }

  private static String render(Document document, String file, Text text, boolean linked) {
    // That CLI installs a skill as <vault>--<slug>, which is where a plain link must lead.
    FolderStyle folders =
        linked
            ? null
            : new FolderStyle(document.skill().slug(), file, document.vault().slug() + "--", true);
    return document.render(text, new NameStyle(document.skill().id(), folders));
  }

  private static @Nullable String snippet(Reading reading, String skillId, String hash) {
    byte[] start = reading.start(skillId, hash, 4 * SNIPPET);
    if (start == null || start.length == 0) {
      return null;
    }
    String text = new String(start, UTF_8);
    return text.length() <= SNIPPET
        ? text
        : text.substring(0, Character.isLowSurrogate(text.charAt(SNIPPET)) ? SNIPPET - 1 : SNIPPET);
  }
}

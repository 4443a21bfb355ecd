package dev.skillstream.agents;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Page;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reads;
import dev.skillstream.share.AgentFiles;
import dev.skillstream.skill.SkillLists;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** MCP's skills extension, and the resources that it rests on. */
record SkillsExtension(Reads reads) {
  static final String ID = "io.modelcontextprotocol/skills";

  private static final Logger LOG = LoggerFactory.getLogger(SkillsExtension.class);
  private static final int PAGE = 100;
  private static final int MAX_FILES = 512;
  private static final int MAX_SIZE = 16 * Limits.MIB;

  record Paged(@Nullable String cursor) {}

  record Addressed(String uri) {}

  /**
   * A host refuses the whole list for one entry past the limits, so such a skill is only reported.
   */
  ObjectNode list(Caller caller, Paged asked) {
    Page<Skill> page = page(caller, asked);
    ObjectNode result = paged(page);
    ArrayNode skills = result.putArray("skills");
    for (Skill skill : page.items()) {
      try {
        skills.add(entry(caller, skill, withinLimits(files(caller, skill))));
      } catch (Failure failure) {
        if (failure.kind() != Failure.Kind.TOO_LARGE && failure.kind() != Failure.Kind.NOT_FOUND) {
          throw failure;
        }
        LOG.debug("Skill {} is left out of skills/list: {}", skill.id(), failure.getMessage());
        result
            .withObjectProperty("_meta")
            .withArrayProperty("dev.skillstream/leftOut")
            .addObject()
            .put("uri", uri(caller, skill, Drafts.MAIN_FILE))
            .put("reason", failure.getMessage());
      } finally {
        reads.budget().release();
      }
    }
    return result;
  }

  ObjectNode get(Caller caller, Addressed asked) {
    SkillUri uri = SkillUri.parse(asked.uri);
    if (!uri.path().equals(Drafts.MAIN_FILE)) {
      throw Failure.invalid("uri", "a skill's URI ends in /SKILL.md");
    }
    Skill skill = reads.read(caller, uri::find);
    return Json.object().set("skill", entry(caller, skill, files(caller, skill)));
  }

  /** Each skill's SKILL.md, for hosts that know resources but not the extension. */
  ObjectNode resources(Caller caller, Paged asked) {
    Page<Skill> page = page(caller, asked);
    ObjectNode result = paged(page);
    ArrayNode resources = result.putArray("resources");
    page.items()
        .forEach(
            skill ->
                resources
                    .addObject()
                    .put("uri", uri(caller, skill, Drafts.MAIN_FILE))
                    .put("name", skill.slug())
                    .put("description", skill.description())
                    .put("mimeType", typeOf(Drafts.MAIN_FILE, true)));
    return result;
  }

  /** {@code counter} is given the skill if its SKILL.md is read. */
  ObjectNode read(Caller caller, Addressed asked, Consumer<Skill> counter) {
    SkillUri uri = SkillUri.parse(asked.uri);
    Skill skill = reads.read(caller, uri::find);
    byte[] bytes = files(caller, skill).bytes(uri.path());
    if (uri.path().equals(Drafts.MAIN_FILE)) {
      counter.accept(skill);
    }
    String text = Contents.textOf(bytes);
    ObjectNode result = Json.object();
    result
        .putArray("contents")
        .addObject()
        .put("uri", asked.uri)
        .put("mimeType", typeOf(uri.path(), text != null))
        .put(
            text != null ? "text" : "blob",
            text != null ? text : Base64.getEncoder().encodeToString(bytes));
    return result;
  }

  ObjectNode directory(Caller caller, Addressed asked) {
    SkillUri uri = SkillUri.parse(asked.uri);
    Skill skill = reads.read(caller, uri::find);
    String folder = uri.path().isEmpty() ? "" : uri.path() + "/";
    Map<String, ObjectNode> children = new TreeMap<>();
    files(caller, skill)
        .sizes()
        .forEach(
            (path, size) -> {
              if (path.startsWith(folder)) {
                String name = path.substring(folder.length()).split("/", 2)[0];
                ObjectNode child =
                    Json.object().put("uri", uri(caller, skill, folder + name)).put("name", name);
                children.put(
                    name,
                    path.equals(folder + name)
                        ? child.put("mimeType", typeOf(path, false)).put("size", size)
                        : child.put("mimeType", "inode/directory"));
              }
            });
    if (children.isEmpty()) {
      throw Failure.notFound("Folder");
    }
    ObjectNode result = Json.object();
    result.putArray("resources").addAll(children.values());
    return result;
  }

  private static AgentFiles withinLimits(AgentFiles files) {
    if (files.files().size() > MAX_FILES || files.size() > MAX_SIZE) {
      throw new Failure(
          Failure.Kind.TOO_LARGE,
          "the extension takes skills of up to "
              + MAX_FILES
              + " files and 16 MiB; read this one with the tools");
    }
    return files;
  }

  private ObjectNode entry(Caller caller, Skill skill, AgentFiles files) {
    ObjectNode entry = Json.object().put("uri", uri(caller, skill, Drafts.MAIN_FILE));
    entry.set("frontmatter", files.frontmatter());
    files
        .files()
        .forEach(
            (path, file) ->
                entry
                    .withArrayProperty("resources")
                    .addObject()
                    .put("uri", uri(caller, skill, path))
                    .put("digest", "sha256:" + file.hash())
                    .put("size", files.sizes().get(path)));
    return entry;
  }

  private AgentFiles files(Caller caller, Skill skill) {
    return AgentFiles.of(reads, caller, null, skill.id(), null);
  }

  private Page<Skill> page(Caller caller, Paged asked) {
    return reads.read(
        caller, reading -> new SkillLists(reading).list(null, asked.cursor, PAGE, null));
  }

  private static ObjectNode paged(Page<Skill> page) {
    return page.nextCursor() == null
        ? Json.object()
        : Json.object().put("nextCursor", page.nextCursor());
  }

  private static String uri(Caller caller, Skill skill, String path) {
    return SkillUri.of(caller.vault(skill.vaultId()).slug(), skill.slug(), path);
  }

  private static String typeOf(String path, boolean text) {
    return path.endsWith(".md")
        ? "text/markdown"
        : requireNonNullElse(
            java.net.URLConnection.guessContentTypeFromName(path),
            text ? "text/plain" : "application/octet-stream");
  }
}

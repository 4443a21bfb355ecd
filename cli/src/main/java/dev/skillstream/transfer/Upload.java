package dev.skillstream.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.Api;
import dev.skillstream.remote.Refused;
import dev.skillstream.remote.RemoteSkill;
import dev.skillstream.remote.Trees;
import dev.skillstream.terminal.Finding;
import dev.skillstream.terminal.SafeFiles;
import dev.skillstream.terminal.Stop;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The one request that makes the server's skill equal to a folder. */
public record Upload(
    SkillFolder folder, Map<String, String> texts, @Nullable RemoteSkill existing) {
  /**
   * All fields of a new skill, or only what differs from the existing one; empty if nothing does.
   */
  public ObjectNode body() throws IOException {
    ObjectNode body = Trees.object();
    if (existing == null || !isSameHeader(existing.header())) {
      body.put("name", folder.name())
          .put("description", folder.description())
          .put("header", folder.header())
          .set("frontmatter", folder.frontmatter());
    }
    Map<String, String> tokens = existing == null ? Map.of() : existing.tokensByPath();
    String markdown = requireNonNull(texts.get(Drafts.MAIN_FILE));
    if (existing == null || !stored(markdown, tokens).equals(existing.markdown())) {
      body.put("skillMarkdown", markdown);
    }
    Map<String, JsonNode> remote = existing == null ? new HashMap<>() : existing.resourcesByPath();
    List<ObjectNode> resources = new ArrayList<>();
    for (Map.Entry<String, Path> file : folder.files().entrySet()) {
      JsonNode old = requireNonNullElse(remote.remove(file.getKey()), Trees.object());
      ObjectNode change = change(file.getKey(), file.getValue(), old, tokens);
      if (!change.isEmpty()) {
        resources.add(
            old.has("id")
                ? change.put("id", old.get("id").asText())
                : change.put("path", file.getKey()));
      }
    }
    remote
        .values()
        .forEach(old -> resources.add(Trees.of("id", old.path("id").asText()).put("delete", true)));
    if (!resources.isEmpty()) {
      body.set("resources", Trees.array(resources));
    }
    return body;
  }

  /** Sends a body, and words a rejection with the line numbers of the files on disk. */
  public JsonNode send(Api api, ObjectNode body, boolean dryRun, Map<String, String> headers) {
    try {
      Address address =
          (existing == null ? Address.of("skills") : Address.of("skills", existing.id()))
              .with("dryRun", dryRun ? true : null);
      return api.send(existing == null ? "POST" : "PATCH", address, body, headers);
    } catch (Refused refused) {
      if (refused.status() != 400) {
        throw refused;
      }
      throw new Stop(
          String.valueOf(refused.getMessage()),
          refused.findings().stream().map(this::onDisk).toList(),
          1);
    }
  }

  private Finding onDisk(Finding finding) {
    String file = finding.file();
    Integer line = finding.line();
    return file == null || line == null
        ? finding
        : new Finding(
            finding.severity(),
            finding.message(),
            file,
            folder.lineInFile(file, line),
            finding.mention(),
            finding.fix());
  }

  private boolean isSameHeader(String stored) {
    return stored.equals(folder.header())
        || Download.beforeBody(stored, folder.body()).equals(folder.header());
  }

  private ObjectNode change(String path, Path file, JsonNode old, Map<String, String> tokens)
      throws IOException {
    ObjectNode change = Trees.object();
    String text = texts.get(path);
    byte[] bytes = text == null ? Files.readAllBytes(file) : stored(text, tokens).getBytes(UTF_8);
    if (!Contents.hash(bytes).equals(old.path("hash").asText())) {
      // Base64 has a known size, where JSON's escapes could take a file past the limit of a
      // request.
      change.put("contentBase64", text == null ? bytes : text.getBytes(UTF_8));
    }
    boolean executable = SafeFiles.isExecutable(file);
    if (SafeFiles.isPosix(file)
        && executable != old.path("metadata").path("executable").asBoolean()) {
      ObjectNode metadata =
          old.get("metadata") instanceof ObjectNode kept ? kept.deepCopy() : Trees.object();
      change.set(
          "metadata",
          executable ? metadata.put("executable", true) : metadata.without("executable"));
    }
    return change;
  }

  /** What the server would store, as far as that can be told here. */
  private static String stored(String text, Map<String, String> tokens) {
    return Mentions.replace(
        text,
        Mentions.scan(text),
        mention ->
            mention.form() == Mention.Form.DRAFT
                ? Drafts.resolve(mention.value(), tokens::get)
                : null);
  }
}

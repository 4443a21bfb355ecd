package dev.skillstream.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.skill.NewSkill;
import dev.skillstream.skill.ResourceInput;
import dev.skillstream.skill.SkillPatch;
import dev.skillstream.skill.SkillView;
import dev.skillstream.terminal.Finding;
import dev.skillstream.terminal.SafeFiles;
import dev.skillstream.terminal.Stop;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one request that makes the server's skill equal to a folder. */
public record Upload(SkillFolder folder, Map<String, String> texts, @Nullable SkillView existing) {
  public NewSkill newSkill(String slug, @Nullable String vault) throws IOException {
    return new NewSkill(
        slug,
        folder.name(),
        folder.description(),
        requireNonNull(texts.get(Drafts.MAIN_FILE)),
        folder.frontmatter(),
        folder.header(),
        null,
        null,
        null,
        resources(),
        vault);
  }

  /** Only what differs from the existing skill. */
  public SkillPatch patch(@Nullable String slug) throws IOException {
    SkillView old = requireNonNull(existing);
    boolean same = isSameHeader(old.headerOrFields());
    String markdown = requireNonNull(texts.get(Drafts.MAIN_FILE));
    return new SkillPatch(
        slug,
        same ? null : folder.name(),
        same ? null : folder.description(),
        stored(markdown, old.tokensByPath()).equals(old.originalMarkdown()) ? null : markdown,
        same ? null : folder.frontmatter(),
        same ? null : folder.header(),
        null,
        null,
        null,
        resources(),
        null);
  }

  /** Sends, and words a rejection with the line numbers of the files on disk. */
  public <T> T located(Supplier<T> send) {
    try {
      return send.get();
    } catch (Stop refused) {
      throw refused.wouldHitEverySkill()
          ? refused
          : new Stop(
              String.valueOf(refused.getMessage()),
              refused.findings().stream().map(this::onDisk).toList(),
              1);
    }
  }

  private @Nullable List<ResourceInput> resources() throws IOException {
    Map<String, String> tokens = existing == null ? Map.of() : existing.tokensByPath();
    Map<String, SkillView.ResourceView> remote =
        existing == null ? new HashMap<>() : existing.resourcesByPath();
    List<ResourceInput> resources = new ArrayList<>();
    for (Map.Entry<String, Path> file : folder.files().entrySet()) {
      Optional.ofNullable(
              change(file.getKey(), file.getValue(), remote.remove(file.getKey()), tokens))
          .ifPresent(resources::add);
    }
    remote
        .values()
        .forEach(
            old -> resources.add(new ResourceInput(old.id(), null, null, null, null, null, true)));
    return resources.isEmpty() ? null : resources;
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

  private @Nullable ResourceInput change(
      String path, Path file, SkillView.@Nullable ResourceView old, Map<String, String> tokens)
      throws IOException {
    String text = texts.get(path);
    byte[] bytes = text == null ? Files.readAllBytes(file) : stored(text, tokens).getBytes(UTF_8);
    // Base64 has a known size, where JSON's escapes could take a file past the limit of a request.
    ByteBuffer content =
        old != null && Contents.hash(bytes).equals(old.hash())
            ? null
            : ByteBuffer.wrap(text == null ? bytes : text.getBytes(UTF_8));
    ObjectNode kept = old == null ? Json.object() : (ObjectNode) Json.parse(old.metadata());
    boolean executable = SafeFiles.isExecutable(file);
    ObjectNode metadata =
        !SafeFiles.isPosix(file) || executable == kept.path("executable").asBoolean()
            ? null
            : executable ? kept.put("executable", true) : kept.without("executable");
    return content == null && metadata == null
        ? null
        : new ResourceInput(
            old == null ? null : old.id(),
            old == null ? path : null,
            null,
            null,
            content,
            metadata,
            null);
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

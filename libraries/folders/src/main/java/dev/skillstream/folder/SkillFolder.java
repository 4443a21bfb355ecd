package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.finding.Finding;
import dev.skillstream.frontmatter.SkillNames;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.ScriptNames;
import dev.skillstream.naming.NamedTexts;
import dev.skillstream.naming.Scopes;
import dev.skillstream.report.Stop;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A skill on disk. Its resources are listed here, and read only when they are needed.
 *
 * @param header the frontmatter block as written
 * @param plainSlug the slug that format 1 derived, which never had a hash
 * @param plugin the name of its plugin, once {@link Plugins#place} has looked for it; empty if none
 * @param files every file but SKILL.md, by path
 * @param skipped the files and folders that were left out
 * @param findings what reading it brought up; after an error, its fields are not to be used
 */
public record SkillFolder(
    Path root,
    Path main,
    String slug,
    String plainSlug,
    String plugin,
    String header,
    ObjectNode frontmatter,
    String name,
    String description,
    String body,
    NavigableMap<String, Path> files,
    Set<String> skipped,
    List<Finding> findings) {

  public static SkillFolder read(Path root) {
    return read(root, Ignored.NOTHING);
  }

  public static SkillFolder read(Path root, Ignored ignored) {
    List<Finding> findings = new ArrayList<>();
    try {
      return SkillReader.read(root, ignored, findings);
    } catch (IOException e) {
      findings.addAll(Stop.of(e).findings());
    } catch (Stop e) {
      findings.addAll(e.findings());
    }
    return new SkillFolder(
        root,
        root,
        "",
        "",
        Scopes.NO_PLUGIN,
        "",
        JsonNodeFactory.instance.objectNode(),
        "",
        "",
        "",
        new TreeMap<>(),
        Set.of(),
        findings);
  }

  /** A draft that names a file such as .env.test leaves no doubt that it is meant to go along. */
  void takeMentionedFiles(FolderWalk walk) throws IOException {
    for (Encodings.Decoded text : texts(new ArrayList<>()).values()) {
      for (Mention mention : Mentions.scan(text.text())) {
        Path file =
            mention.form() == Mention.Form.DRAFT && !files.containsKey(mention.value())
                ? walk.onRequest(mention.value())
                : null;
        if (file != null) {
          files.put(mention.value(), file);
          findings.removeIf(finding -> mention.value().equals(finding.file()));
        }
      }
    }
  }

  /**
   * Whether the folder could not have shown a file at this path, so that its absence means nothing.
   */
  public boolean hides(String path) {
    return !files.containsKey(path)
        && (FolderWalk.neverReads(path)
            || skipped.stream().anyMatch(place -> (path + "/").startsWith(place + "/")));
  }

  /** Whether its slug follows from its name, and not from a {@code slug:} or its folder. */
  public boolean isSluggedByName() {
    return textOf(frontmatter, "slug").isEmpty() && SkillNames.of(name).equals(slug);
  }

  /** The same folder as a skill of a plugin. */
  public SkillFolder in(String itsPlugin, String itsSlug) {
    return new SkillFolder(
        root,
        main,
        itsSlug,
        itsSlug.equals(slug) ? plainSlug : itsSlug,
        itsPlugin,
        header,
        frontmatter,
        name,
        description,
        body,
        files,
        skipped,
        new ArrayList<>(findings));
  }

  public Path absolute() {
    return root.toAbsolutePath().normalize();
  }

  public String folderName() {
    return String.valueOf(absolute().getFileName());
  }

  public boolean isReadable() {
    return findings.stream().noneMatch(finding -> finding.isAtLeast(Finding.Severity.ERROR));
  }

  /** SKILL.md's body and the resources that are scanned for mentions, by path. */
  public NavigableMap<String, Encodings.Decoded> texts(List<Finding> into) throws IOException {
    NavigableMap<String, Encodings.Decoded> texts =
        new TreeMap<>(Map.of(Drafts.MAIN_FILE, new Encodings.Decoded(body, UTF_8, false)));
    for (Map.Entry<String, Path> file : files.entrySet()) {
      if (!Mentions.isScanned(file.getKey())) {
        continue;
      }
      Encodings.Decoded text = Encodings.decode(Files.readAllBytes(file.getValue()));
      if (text != null) {
        texts.put(file.getKey(), text);
      }
      if (text == null || text.guessed()) {
        into.add(
            Finding.warning(
                "unknown-encoding",
                "the encoding cannot be told, so the file keeps its bytes",
                file.getKey(),
                null,
                "save it as UTF-8"));
      } else {
        noteConversion(text, file.getKey(), into);
      }
    }
    return texts;
  }

  /**
   * As {@link #texts}, but SKILL.md has its frontmatter, so offsets and lines are the file's own.
   */
  private NavigableMap<String, String> markdownTexts() throws IOException {
    NavigableMap<String, String> whole = new TreeMap<>();
    texts(new ArrayList<>()).forEach((file, text) -> whole.put(file, text.text()));
    whole.put(Drafts.MAIN_FILE, header + body);
    return whole;
  }

  /** The texts that can refer to skills: {@link #markdownTexts} and scripts. */
  public NavigableMap<String, String> wholeTexts() throws IOException {
    NavigableMap<String, String> whole = markdownTexts();
    for (Map.Entry<String, Path> file : files.entrySet()) {
      String script =
          ScriptNames.isScanned(file.getKey())
                  && Files.size(file.getValue()) <= Limits.MARKDOWN_SIZE
              ? Contents.textOf(Files.readAllBytes(file.getValue()))
              : null;
      if (script != null) {
        whole.put(file.getKey(), script);
      }
    }
    return whole;
  }

  /** What finds the names in {@link #wholeTexts}. */
  public NamedTexts named() {
    return NamedTexts.of(header, files.keySet(), slug());
  }

  /** The line in the file, for a line in one of {@link #texts}. */
  public int lineInFile(String path, int line) {
    return path.equals(Drafts.MAIN_FILE) ? line + (int) header.lines().count() : line;
  }

  /**
   * The file that a link names. macOS may store accents in a file name apart from their letters.
   */
  public @Nullable String fileAt(String path) {
    if (path.equals(FolderWalk.relative(root, main)) || path.equals(Drafts.MAIN_FILE)) {
      return Drafts.MAIN_FILE;
    }
    return Stream.of(
            path,
            Normalizer.normalize(path, Normalizer.Form.NFC),
            Normalizer.normalize(path, Normalizer.Form.NFD))
        .filter(files::containsKey)
        .findFirst()
        .orElse(null);
  }

  /** The draft mention for a path from the skill's root; null if there is no such file. */
  public @Nullable String draftFor(String path) {
    String file = fileAt(path);
    return file == null ? null : Drafts.token(file);
  }

  static void noteConversion(Encodings.Decoded decoded, String file, List<Finding> findings) {
    if (!decoded.charset().equals(UTF_8)) {
      findings.add(
          Finding.warning(
              "converted-encoding",
              "read as " + decoded.charset() + ", and converted to UTF-8",
              file,
              null,
              "save it as UTF-8"));
    }
  }

  static String textOf(ObjectNode fields, String key) {
    return requireNonNullElse(fields.path(key).textValue(), "").strip();
  }
}

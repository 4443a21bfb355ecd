package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.finding.Finding;
import dev.skillstream.frontmatter.FileFacts;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.LinkRewriter;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.NameLinks;
import dev.skillstream.mentions.Spellings;
import dev.skillstream.naming.NameTable;
import dev.skillstream.wire.Constraints;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the paths in a folder's texts into mentions, in memory. Every command that reads a folder
 * does so through this.
 */
public final class Linker {
  // Leaves a quarter of the metadata's room to its owner.
  private static final int MAX_SPELLINGS = 3 * Limits.JSON_SIZE / 4;

  private final SkillFolder skill;
  private final Neighbours neighbours;
  private final @Nullable NameTable<SkillFolder> names;
  private final List<Finding> findings;
  private final Map<String, String> pathsByToken = new HashMap<>();

  /** What lies outside the skill's folder. */
  public interface Neighbours {
    /** The file or skill folder at this absolute path, if it belongs to another skill. */
    @Nullable Neighbour at(Path path);
  }

  /** Another skill, or one of its files. */
  public record Neighbour(String token, String slug, String path) {}

  private Linker(
      SkillFolder skill,
      Neighbours neighbours,
      @Nullable NameTable<SkillFolder> names,
      List<Finding> findings) {
    this.skill = skill;
    this.neighbours = neighbours;
    this.names = names;
    this.findings = findings;
  }

  /**
   * The texts by path. A file whose encoding is a guess is among them only if it has links, and
   * otherwise stays bytes.
   *
   * @param names the skills whose named references become links too; null if none do
   */
  public static NavigableMap<String, LinkedText> link(
      SkillFolder skill,
      Neighbours neighbours,
      @Nullable NameTable<SkillFolder> names,
      List<Finding> findings)
      throws IOException {
    Linker linker = new Linker(skill, neighbours, names, findings);
    NavigableMap<String, LinkedText> texts = new TreeMap<>();
    for (Map.Entry<String, Encodings.Decoded> file : skill.texts(findings).entrySet()) {
      LinkedText text = linker.link(file.getKey(), file.getValue());
      if (!file.getValue().guessed()
          || text.keepsMentions()
          || !text.text().equals(text.written())) {
        texts.put(file.getKey(), text);
      }
    }
    return texts;
  }

  private LinkedText link(String file, Encodings.Decoded decoded) {
    String written =
        names == null ? decoded.text() : NameLinks.linkEach(decoded.text(), file, this::pathTo);
    List<String> dead = new ArrayList<>();
    List<LinkRewriter.Found> links = LinkRewriter.find(written, file, this::tokenFor, dead::add);
    if (!dead.isEmpty()) {
      findings.add(
          Finding.note(
              "dead-link",
              dead.size() == 1
                  ? "the link to "
                      + dead.get(0)
                      + " names no file of the collection, and stays as it is"
                  : dead.size()
                      + " links name no file of the collection, and stay as they are; the first is "
                      + dead.get(0),
              file,
              null,
              null));
    }
    LinkRewriter.unhandledWikiLinks(written, file, skill::draftFor).stream()
        .limit(1)
        .forEach(
            link ->
                findings.add(
                    Finding.note(
                        "unsupported-wiki-link",
                        "a wiki link with an alias or a heading, or an embed, stays text: "
                            + written.substring(link.start(), link.end()),
                        file,
                        skill.lineInFile(
                            file, (int) written.substring(0, link.end()).lines().count()),
                        "write [label](path#heading), or [[path]] alone")));
    Spellings spellings =
        Spellings.of(written, file, links, token -> requireNonNull(pathsByToken.get(token)));
    if (Stream.concat(spellings.inline().stream(), spellings.destinations().stream())
            .mapToInt(path -> path.getBytes(UTF_8).length + 4)
            .sum()
        > MAX_SPELLINGS) {
      findings.add(
          Finding.note(
              "too-many-spellings",
              "too many paths to remember how each was written, so an export respells them",
              file,
              null,
              "split the file"));
      spellings = Spellings.NONE;
    }
    return new LinkedText(
        written,
        LinkRewriter.replace(written, links),
        new FileFacts(spellings, decoded.guessed() ? decoded.charset().name() : null),
        Mentions.scan(written).stream()
            .anyMatch(mention -> mention.form() != Mention.Form.ESCAPED));
  }

  private @Nullable String pathTo(Name name) {
    SkillFolder other = requireNonNull(names).resolve(name, skill.plugin()).skill();
    if (other == null || other.absolute().equals(skill.absolute())) {
      return null;
    }
    String path = FolderWalk.relative(skill.absolute(), other.absolute()) + "/" + Drafts.MAIN_FILE;
    return tokenFor(path) == null ? null : path;
  }

  private @Nullable String tokenFor(String path) {
    if (!Constraints.isOneLine(path)) {
      return null;
    }
    Path place = path.startsWith("../") ? skill.absolute().resolve(path).normalize() : null;
    if (place == null || place.startsWith(skill.absolute())) {
      String own =
          skill.fileAt(place == null ? path : FolderWalk.relative(skill.absolute(), place));
      return own == null ? null : known(Drafts.token(own), own);
    }
    Neighbour other = neighbours.at(place);
    return other == null ? null : known(other.token, "../" + other.slug + "/" + other.path);
  }

  private String known(String token, String path) {
    pathsByToken.put(token, path);
    return token;
  }
}

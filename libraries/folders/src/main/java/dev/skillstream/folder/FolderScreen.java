package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.finding.Finding;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.screening.Allowances;
import dev.skillstream.screening.Screen;
import dev.skillstream.screening.Sighting;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The secrets and the hidden text in a skill's folder, but for those that it allows. */
public final class FolderScreen {
  private final Set<String> allowed;
  private final List<Finding> findings = new ArrayList<>();

  private FolderScreen(Set<String> allowed) {
    this.allowed = allowed;
  }

  /** As notes, with the lines of the files on disk. */
  public static List<Finding> of(SkillFolder skill) throws IOException {
    FolderScreen screen = new FolderScreen(Allowances.in(skill.frontmatter()));
    Path main =
        skill.header().isEmpty() ? skill.absolute().resolve(Drafts.MAIN_FILE) : skill.main();
    Set<String> inMain = screen.read(main, Drafts.MAIN_FILE);
    // YAML can spell any character as an escape, or break a string over several lines.
    if (skill.header().contains("\\")) {
      screen.scan(Screen.unescaped(skill.frontmatter().toString()).getBytes(UTF_8)).stream()
          .filter(seen -> !inMain.contains(seen.fingerprint()))
          .forEach(seen -> screen.findings.add(note(seen, "the frontmatter", Drafts.MAIN_FILE, 1)));
    }
    for (Map.Entry<String, Path> file : skill.files().entrySet()) {
      screen
          .scan(file.getKey().getBytes(UTF_8))
          .forEach(seen -> screen.findings.add(note(seen, "the path", file.getKey(), null)));
      screen.read(file.getValue(), file.getKey());
    }
    return screen.findings;
  }

  /** For a file outside every skill, which can allow nothing. */
  public static List<Finding> ofText(String text, String file) {
    return Screen.scan(text).stream()
        .map(
            seen ->
                Finding.note(
                    seen.code(), message(seen, "the text"), file, seen.line(), seen.remedy()))
        .toList();
  }

  /** Returns the fingerprints. */
  private Set<String> read(Path file, String path) throws IOException {
    Set<String> fingerprints = new HashSet<>();
    if (Files.isRegularFile(file) && Files.size(file) <= Limits.FILE_SIZE) {
      byte[] bytes = Files.readAllBytes(file);
      Encodings.Decoded text = Encodings.decode(bytes);
      for (Sighting seen :
          scan(
              text == null || text.charset().equals(UTF_8) ? bytes : text.text().getBytes(UTF_8))) {
        fingerprints.add(seen.fingerprint());
        findings.add(note(seen, "the text", path, seen.line()));
      }
    }
    return fingerprints;
  }

  private List<Sighting> scan(byte[] bytes) {
    return Screen.scan(bytes, seen -> !allowed.contains(seen.fingerprint()));
  }

  private static Finding note(Sighting seen, String where, String file, @Nullable Integer line) {
    return Finding.note(seen.code(), message(seen, where), file, line, seen.fix());
  }

  /** The fingerprint tells a new finding from an old one that has moved. */
  private static String message(Sighting seen, String where) {
    return where + " holds " + seen.what() + ", " + seen.fingerprint();
  }
}

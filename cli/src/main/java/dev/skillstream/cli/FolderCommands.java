package dev.skillstream.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.folder.Encodings;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.folder.Validation;
import dev.skillstream.history.UnifiedDiff;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.LinkRewriter;
import dev.skillstream.remote.Trees;
import dev.skillstream.terminal.Finding;
import dev.skillstream.terminal.SafeFiles;
import dev.skillstream.terminal.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that work on folders alone, with no server. */
final class FolderCommands {
  private FolderCommands() {}

  @Command(
      name = "validate",
      description = "Check a skill folder, or a collection, without a server.",
      footer = {
        "  skillstream validate ./my-skill",
        "  skillstream validate ./skills --lenient --json"
      })
  static int validate(
      @Parameters(paramLabel = "DIR") Path root,
      @Option(names = "--lenient", description = "Let warnings pass.") boolean lenient,
      @Mixin Session session)
      throws IOException {
    List<Finding> findings = new ArrayList<>();
    List<Path> skills = FolderWalk.skillsUnder(root, findings);
    Map<String, String> placesBySlug = new HashMap<>();
    for (Path path : skills) {
      String place = placeOf(root, path);
      SkillFolder skill = SkillFolder.read(path);
      Validation.of(skill).forEach(finding -> findings.add(finding.under(place)));
      String first = skill.isReadable() ? placesBySlug.putIfAbsent(skill.slug(), place) : null;
      if (first != null) {
        findings.add(
            Finding.error(
                first + " has the same slug, \"" + skill.slug() + "\"",
                place,
                "give one of them another name, or a `slug:` in its frontmatter"));
      }
    }
    long failing = findings.stream().filter(finding -> finding.fails(lenient)).count();
    ObjectNode result = Trees.object().put("valid", failing == 0).put("skills", skills.size());
    session.show(
        result.set("problems", Trees.array(findings.stream().map(Finding::json).toList())),
        () -> {
          findings.forEach(finding -> finding.print(session.terminal));
          boolean onlyWarnings = findings.stream().noneMatch(finding -> finding.fails(true));
          session.terminal.say(
              failing == 0
                  ? "validation passed: " + Terminal.count(skills.size(), "skill")
                  : "validation failed: "
                      + Terminal.count(failing, "problem")
                      + (onlyWarnings ? "; --lenient lets warnings pass" : ""));
        });
    return failing == 0 ? 0 : 1;
  }

  @Command(
      name = "rewrite-links",
      description = "Turn links to a skill's own files into mentions, in place.",
      footer = {"  skillstream rewrite-links ./imported-skill --dry-run"})
  static int rewriteLinks(
      @Parameters(paramLabel = "DIR") Path root,
      @Option(names = "--dry-run", description = "Print a diff, and change nothing.")
          boolean dryRun,
      @Mixin Session session)
      throws IOException {
    List<ObjectNode> changed = new ArrayList<>();
    boolean failed = false;
    for (Path path : FolderWalk.skillsUnder(root, new ArrayList<>())) {
      SkillFolder skill = SkillFolder.read(path);
      if (skill.header().isEmpty()) {
        skill
            .findings()
            .forEach(finding -> finding.under(placeOf(root, path)).print(session.terminal));
        failed = true;
        continue;
      }
      for (Map.Entry<String, String> text : skill.texts(new ArrayList<>()).entrySet()) {
        String header = text.getKey().equals(Drafts.MAIN_FILE) ? skill.header() : "";
        Path file = skill.files().getOrDefault(text.getKey(), skill.main());
        String before = header + text.getValue();
        String after =
            header + LinkRewriter.rewrite(text.getValue(), text.getKey(), skill::draftFor);
        // A linked file is rewritten where it really lies.
        if (!after.equals(before) && !Files.isSymbolicLink(file)) {
          String name = FolderWalk.relative(Files.isDirectory(root) ? root : path, file);
          changed.add(Trees.of("file", name, "diff", UnifiedDiff.of(name, before, after)));
          if (!dryRun) {
            save(file, after);
          }
        }
      }
    }
    session.show(
        Trees.array(changed),
        () -> {
          changed.forEach(
              file ->
                  session.terminal.print(
                      dryRun
                          ? file.path("diff").asText()
                          : "rewrote " + file.path("file").asText() + "\n"));
          session.terminal.note(
              Terminal.count(changed.size(), "file") + (dryRun ? " would change" : " changed"));
        });
    return failed ? 1 : 0;
  }

  /** In the encoding that the file had, so that no other byte changes. */
  private static void save(Path file, String text) throws IOException {
    byte[] old = Files.readAllBytes(file);
    Encodings.Decoded decoded = requireNonNull(Encodings.decode(old));
    if (!decoded.charset().newEncoder().canEncode(text)) {
      throw new Stop(
          file
              + " is in "
              + decoded.charset()
              + ", which cannot hold the names of the files it links to; save it as UTF-8");
    }
    int markLength = old.length - decoded.text().getBytes(decoded.charset()).length;
    SafeFiles.replace(
        file,
        temporary -> {
          Files.write(
              temporary,
              Contents.join(
                  List.of(
                      ByteBuffer.wrap(old, 0, markLength),
                      ByteBuffer.wrap(text.getBytes(decoded.charset())))));
          if (SafeFiles.isPosix(file)) {
            Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(file));
          }
        });
  }

  private static String placeOf(Path root, Path skill) {
    return Files.isDirectory(root) ? FolderWalk.relative(root, skill) : "";
  }
}

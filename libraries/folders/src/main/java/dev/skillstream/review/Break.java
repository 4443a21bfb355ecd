package dev.skillstream.review;

import static java.util.Objects.requireNonNull;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.Encodings;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.mentions.LinkRewriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A reference that led to a skill or a file before a change, and no longer does.
 *
 * @param place of the skill that holds it, now
 * @param was the reference as it resolved before
 * @param now where its target went; null if it is gone
 */
record Break(String place, Reference was, SkillCollection.@Nullable Target now) {
  Finding finding(Change change) {
    boolean ofSkill = was.targetFile().equals(Drafts.MAIN_FILE);
    String what =
        was.targetFile().isEmpty()
            ? "file " + was.targetPlace()
            : (ofSkill ? "skill " : "file " + was.targetFile() + " of ")
                + change.before.at(was.targetPlace()).slug();
    String fix = "bring it back, or reword the text";
    if (now != null) {
      String slug = change.after.at(now.place()).slug();
      fix =
          "it is now "
              + (was.kind() == Reference.Kind.NAME
                  ? slug
                  : FilePaths.normalize(now.place() + "/" + now.file()))
              + "; --fix rewrites the reference";
    }
    boolean named = was.kind() == Reference.Kind.NAME;
    return new Finding(
            Finding.Severity.ERROR,
            named ? "broken-name" : "broken-path",
            "this " + (named ? "name" : "path") + " led to the " + what + ", and no longer does",
            was.file(),
            was.line(),
            was.written(),
            fix)
        .under(place);
  }

  /** Rewrites the references of one file to where their targets went. Returns how many. */
  static int fix(Change change, List<Break> inOneFile) throws IOException {
    Break first = inOneFile.get(0);
    SkillFolder skill = change.after.at(first.place);
    String file = first.was.file();
    String text = requireNonNull(skill.wholeTexts().get(file));
    List<LinkRewriter.Found> edits = new ArrayList<>();
    for (Break one : inOneFile) {
      LinkRewriter.Found edit =
          one.now == null || !text.startsWith(one.was.written(), one.was.start())
              ? null
              : one.edit(change, one.now, text);
      if (edit != null && (edits.isEmpty() || edits.get(edits.size() - 1).end() <= edit.start())) {
        edits.add(edit);
      }
    }
    if (!edits.isEmpty()) {
      Encodings.replaceText(
          (file.equals(Drafts.MAIN_FILE) ? skill.main() : requireNonNull(skill.files().get(file)))
              .toRealPath(),
          LinkRewriter.replace(text, edits));
    }
    return edits.size();
  }

  private LinkRewriter.@Nullable Found edit(
      Change change, SkillCollection.Target target, String text) {
    SkillFolder skill = change.after.at(target.place());
    String written = was.written();
    switch (was.kind()) {
      case NAME -> {
        return new LinkRewriter.Found(was.start(), was.end(), skill.slug());
      }
      case FOLDER -> {
        boolean withFile = text.startsWith("/" + was.targetFile(), was.end());
        return new LinkRewriter.Found(
            was.start(),
            was.end() + (withFile ? 1 + was.targetFile().length() : 0),
            skill.folderName() + (withFile ? "/" + target.file() : ""));
      }
      case FILE -> {
        return new LinkRewriter.Found(
            was.start(),
            was.end(),
            written.endsWith(was.targetFile())
                ? written.substring(0, written.length() - was.targetFile().length()) + target.file()
                : pathTo(target.place() + "/" + target.file()));
      }
      default -> {
        boolean toFolder =
            target.file().equals(Drafts.MAIN_FILE)
                && !written.toUpperCase(Locale.ROOT).contains("SKILL.MD");
        String path =
            toFolder
                ? pathTo(target.place()) + (written.endsWith("/") ? "/" : "")
                : pathTo(target.place() + "/" + target.file());
        int wrapping = written.startsWith("[[") ? 2 : written.startsWith("<") ? 1 : 0;
        // A bare name without a folder would be taken for a word.
        boolean dotted =
            written.startsWith("./", wrapping) || (written.contains("/") && !path.contains("/"));
        return new LinkRewriter.Found(
            was.start() + wrapping,
            was.end() - wrapping,
            (dotted && !path.startsWith("../") ? "./" : "") + FilePaths.readable(path));
      }
    }
  }

  /** From the file that holds the reference, or from its skill's root if it was written so. */
  private String pathTo(String path) {
    boolean fromRoot =
        FilePaths.normalize(was.written()).equals(was.targetFile()) && path.startsWith(place + "/");
    return FilePaths.relative(
        FilePaths.normalize(place + "/" + (fromRoot ? Drafts.MAIN_FILE : was.file())),
        FilePaths.normalize(path));
  }
}

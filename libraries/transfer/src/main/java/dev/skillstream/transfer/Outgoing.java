package dev.skillstream.transfer;

import dev.skillstream.finding.Finding;
import dev.skillstream.folder.FolderScreen;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.screening.Screen;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The secrets and the hidden text of a folder that is about to be sent, as warnings. The request is
 * in memory, so it is scanned first, and the folder is read again only to say where something is.
 */
public final class Outgoing {
  private Outgoing() {}

  public static List<Finding> findings(SkillFolder folder, NewSkill skill) throws IOException {
    return findings(folder, skill.header(), skill.skillMarkdown(), skill.resources());
  }

  public static List<Finding> findings(SkillFolder folder, SkillPatch patch) throws IOException {
    return findings(folder, patch.header(), patch.skillMarkdown(), patch.resources());
  }

  static List<Finding> findings(SkillFolder folder, @Nullable JointWrite write) throws IOException {
    if (write != null && write.create() != null) {
      return findings(folder, write.create());
    }
    return write != null && write.update() != null ? findings(folder, write.update()) : List.of();
  }

  private static List<Finding> findings(
      SkillFolder folder,
      @Nullable String header,
      @Nullable String markdown,
      @Nullable List<ResourceInput> files)
      throws IOException {
    boolean suspect =
        holds(header)
            || (header != null
                && header.contains("\\")
                && holds(Screen.unescaped(folder.frontmatter().toString())))
            || holds(markdown)
            || Stream.ofNullable(files).flatMap(List::stream).anyMatch(Outgoing::holds);
    return suspect ? FolderScreen.of(folder).stream().map(Finding::asWarning).toList() : List.of();
  }

  private static boolean holds(ResourceInput file) {
    return holds(file.path())
        || (file.contentBase64() != null
            && !Screen.scan(Contents.join(List.of(file.contentBase64()))).isEmpty());
  }

  private static boolean holds(@Nullable String text) {
    return text != null && !Screen.scan(text).isEmpty();
  }
}

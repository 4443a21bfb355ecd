package dev.skillstream.derive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skillstream.frontmatter.HeaderWriter;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Name;
import dev.skillstream.naming.NamedTexts;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.wire.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads those texts of a skill in which a command may have changed what is found. */
record SkillScanner(GraphState state, ContentSource content, RecentScans recent) {
  private static final Logger LOG = LoggerFactory.getLogger(SkillScanner.class);

  /** Hears what one text now holds. */
  interface Listener {
    void scanned(
        String nodeId, Map<String, List<Integer>> mentionLines, List<References.Named> names);
  }

  /** With {@code everything}, no text is taken to be unchanged. */
  void scan(NodeChanges.Written written, boolean everything, Listener listener) {
    String skillId = written.event.getSkillId();
    GraphState.Skill skill = requireNonNull(state.skill(skillId));
    Map<String, GraphState.File> files =
        skill.hasFiles() || written.rearranged ? state.files(skillId) : Map.of();
    Map<String, String> idsByPath =
        new TreeMap<>(Comparator.comparing(path -> path.getBytes(UTF_8), Arrays::compareUnsigned));
    files.forEach((id, file) -> idsByPath.put(file.path(), id));
    Reader reader = new Reader(written, new HashMap<>(idsByPath), listener);
    boolean all = everything || written.rearranged;

    GraphState.Scan main = skill.scan();
    if (all || written.edited.contains(skillId)) {
      main =
          reader.read(
              skillId,
              Drafts.MAIN_FILE,
              written.event.getMarkdown().getHash(),
              NamedTexts.SKILL_LIMIT);
    }
    state.setSkill(
        skillId,
        new GraphState.Skill(
            skill.slug(),
            skill.version(),
            skill.names(),
            skill.text(),
            skill.ignored(),
            !files.isEmpty(),
            main,
            skill.offset(),
            skill.plugin(),
            written.replacedBy));

    long bytes = NamedTexts.RESOURCE_BYTES;
    int room = NamedTexts.SKILL_LIMIT - main.kept();
    for (String id : idsByPath.values()) {
      GraphState.File file = requireNonNull(files.get(id));
      GraphState.Scan scan = file.scan();
      if (NamedTexts.isRead(file.path(), file.binary(), file.size(), bytes)) {
        bytes -= file.size();
        if (scan == null
            || all
            || written.edited.contains(id)
            || scan.kept() != Math.min(scan.found(), room)) {
          scan = reader.read(id, file.path(), file.hash(), room);
        }
        room -= scan.kept();
      } else if (scan != null || written.edited.contains(id)) {
        // A text past the limit has no names, but its mentions still have their lines.
        if (!file.binary() && Mentions.isScanned(file.path())) {
          reader.read(id, file.path(), file.hash(), 0);
        } else {
          listener.scanned(id, Map.of(), List.of());
        }
        scan = null;
      }
      if (!Objects.equals(scan, file.scan())) {
        state.setFile(skillId, id, file.with(scan));
      }
    }
  }

  private final class Reader {
    private final NodeChanges.Written skill;
    private final Map<String, String> idsByPath;
    private final Listener listener;
    private final RecentScans.Skill texts;

    Reader(NodeChanges.Written skill, Map<String, String> idsByPath, Listener listener) {
      this.skill = skill;
      this.idsByPath = idsByPath;
      this.listener = listener;
      texts =
          recent.of(
              skill.event.getSkillId(),
              NamedTexts.of(skill.header, idsByPath.keySet(), skill.event.getSlug()));
    }

    GraphState.Scan read(String id, String path, String hash, int room) {
      byte[] bytes = content.read(skill.event.getSkillId(), hash);
      String body = bytes == null ? "" : new String(bytes, UTF_8);
      String header =
          path.equals(Drafts.MAIN_FILE) ? HeaderWriter.beforeBody(skill.header, body) : "";
      int headerLines = (int) header.lines().count();
      Map<String, List<Integer>> lines = new LinkedHashMap<>();
      for (Mention mention : Mentions.persisted(Mentions.isScanned(path) ? body : "")) {
        List<Integer> places = lines.computeIfAbsent(mention.value(), target -> new ArrayList<>());
        if (places.size() < References.PLACES) {
          places.add(headerLines + mention.line());
        }
      }
      List<Guess> found = find(path, header, hash, body);
      listener.scanned(id, lines, found.stream().limit(room).map(this::stored).toList());
      return new GraphState.Scan(found.size(), Math.min(found.size(), room));
    }

    /** One text that trips a bug must not hold up its whole partition. */
    private List<Guess> find(String path, String header, String hash, String body) {
      try {
        return texts.in(path, header, hash, body);
      } catch (RuntimeException | StackOverflowError bug) {
        LOG.error("Finding the names in skill {} failed", skill.event.getSkillId(), bug);
        return List.of();
      }
    }

    private References.Named stored(Guess guess) {
      Name name = guess.name();
      String fileId = name.form() == Name.Form.FILE ? idsByPath.get(name.path()) : null;
      return new References.Named(
          fileId == null ? GraphState.hash(name.key()) : fileId,
          fileId != null,
          name.line(),
          Words.of(name.form()),
          name.required(),
          name.plain() ? name.key() : null,
          guess.neighbours().stream().map(GraphState::hash).toList(),
          GraphState.scopeOf(name.prefix()),
          name.prefix() == null ? null : name.prefix() + ":" + name.key());
    }
  }
}

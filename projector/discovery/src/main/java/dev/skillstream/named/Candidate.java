package dev.skillstream.named;

import static java.util.Objects.requireNonNull;

import dev.skillstream.frontmatter.HeaderWriter;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.Name;
import dev.skillstream.naming.NamedTexts;
import dev.skillstream.naming.RecentScans;
import dev.skillstream.query.Skill;
import java.util.List;
import java.util.stream.Stream;

/** A name in one of a skill's texts. */
public record Candidate(String sourceId, String sourcePath, Name name, List<String> neighbours) {
  static List<Candidate> in(SkillTexts texts) {
    return in(texts, new RecentScans());
  }

  /** In the order of files and places, up to a limit far above any real skill. */
  static List<Candidate> in(SkillTexts texts, RecentScans recent) {
    Skill skill = texts.skill();
    String header = SkillTexts.headerOf(skill);
    RecentScans.Skill scans = recent.of(skill.id(), texts.named(header));
    String body = texts.bodies().getOrDefault(Drafts.MAIN_FILE, "");
    return Stream.concat(
            of(
                skill.id(),
                Drafts.MAIN_FILE,
                scans.in(
                    Drafts.MAIN_FILE,
                    HeaderWriter.beforeBody(header, body),
                    skill.markdownHash(),
                    body)),
            texts.resources().stream()
                .filter(file -> texts.bodies().containsKey(file.path()))
                .flatMap(
                    file ->
                        of(
                            file.id(),
                            file.path(),
                            scans.in(
                                file.path(),
                                "",
                                file.contentHash(),
                                requireNonNull(texts.bodies().get(file.path()))))))
        .limit(NamedTexts.SKILL_LIMIT)
        .toList();
  }

  private static Stream<Candidate> of(String id, String path, List<Guess> found) {
    return found.stream().map(guess -> new Candidate(id, path, guess.name(), guess.neighbours()));
  }
}

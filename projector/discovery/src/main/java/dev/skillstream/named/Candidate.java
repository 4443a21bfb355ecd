package dev.skillstream.named;

import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Name;
import dev.skillstream.naming.NamedTexts;
import java.util.List;

/** A name in one of a skill's texts. */
public record Candidate(String sourceId, String sourcePath, Name name, List<String> neighbours) {

  /** In the order of files and places, up to a limit far above any real skill. */
  static List<Candidate> in(SkillTexts texts) {
    NamedTexts named = texts.named();
    return texts.files().entrySet().stream()
        .flatMap(
            file -> {
              String id = texts.idOf(file.getKey());
              return named.in(file.getValue(), file.getKey()).stream()
                  .map(guess -> new Candidate(id, file.getKey(), guess.name(), guess.neighbours()));
            })
        .limit(NamedTexts.SKILL_LIMIT)
        .toList();
  }
}

package dev.skillstream.named;

import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Guess;
import dev.skillstream.mentions.Name;
import dev.skillstream.naming.NamedTexts;
import java.util.List;
import java.util.function.BiFunction;

/** A name in one of a skill's texts. */
public record Candidate(String sourceId, String sourcePath, Name name, List<String> neighbours) {
  static List<Candidate> in(SkillTexts texts) {
    String header = SkillTexts.headerOf(texts.skill());
    return in(texts, header, texts.named(header)::in);
  }

  /**
   * In the order of files and places, up to a limit far above any real skill.
   *
   * @param scanner is given a text and its path
   */
  static List<Candidate> in(
      SkillTexts texts, String header, BiFunction<String, String, List<Guess>> scanner) {
    return texts.files(header).entrySet().stream()
        .flatMap(
            file -> {
              String id = texts.idOf(file.getKey());
              return scanner.apply(file.getValue(), file.getKey()).stream()
                  .map(guess -> new Candidate(id, file.getKey(), guess.name(), guess.neighbours()));
            })
        .limit(NamedTexts.SKILL_LIMIT)
        .toList();
  }
}

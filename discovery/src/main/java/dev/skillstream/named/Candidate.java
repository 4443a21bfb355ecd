package dev.skillstream.named;

import dev.skillstream.folder.NamedTexts;
import dev.skillstream.index.Texts;
import dev.skillstream.mentions.Name;
import dev.skillstream.query.Resource;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** A name in one of a skill's texts. */
public record Candidate(String sourceId, String sourcePath, Name name) {

  /** In the order of files and places, up to a limit far above any real skill. */
  static List<Candidate> in(Texts texts) {
    Set<String> paths = texts.resources().stream().map(Resource::path).collect(Collectors.toSet());
    return texts.files().entrySet().stream()
        .flatMap(
            file -> {
              String id = texts.idOf(file.getKey());
              return NamedTexts.in(file.getValue(), file.getKey(), paths, texts.skill().slug())
                  .stream()
                  .map(name -> new Candidate(id, file.getKey(), name));
            })
        .limit(NamedTexts.SKILL_LIMIT)
        .toList();
  }
}

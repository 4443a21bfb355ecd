package dev.skillstream.named;

import dev.skillstream.index.Texts;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.Names;
import dev.skillstream.mentions.OwnFiles;
import dev.skillstream.query.Resource;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A name in one of a skill's texts. */
public record Candidate(String sourceId, String sourcePath, Name name) {
  private static final int LIMIT = 4 * Names.LIMIT;

  /** In the order of files and places, up to a limit far above any real skill. */
  static List<Candidate> in(Texts texts) {
    Set<String> paths = texts.resources().stream().map(Resource::path).collect(Collectors.toSet());
    return texts.files().entrySet().stream()
        .flatMap(
            file -> {
              String id = texts.idOf(file.getKey());
              return Stream.of(
                      Names.find(file.getValue(), file.getKey()),
                      OwnFiles.find(file.getValue(), file.getKey(), paths, texts.skill().slug()),
                      OwnFiles.missing(file.getValue(), file.getKey(), paths))
                  .flatMap(List::stream)
                  .filter(name -> name.form() != Name.Form.LABEL)
                  .sorted(Comparator.comparingInt(Name::start))
                  .map(name -> new Candidate(id, file.getKey(), name));
            })
        .limit(LIMIT)
        .toList();
  }
}

package dev.skillstream.folder;

import dev.skillstream.naming.NameTable;
import java.util.Collection;

/** The names by which the skills of a collection refer to each other. */
public final class FolderNames {
  private FolderNames() {}

  public static NameTable<SkillFolder> of(Collection<SkillFolder> collection) {
    NameTable<SkillFolder> table = new NameTable<>();
    collection.stream()
        .filter(SkillFolder::isReadable)
        .forEach(
            skill ->
                table.add(
                    skill,
                    skill.plugin(),
                    skill.slug(),
                    NameTable.aliases(skill.slug(), skill.name(), skill.folderName())));
    return table;
  }
}

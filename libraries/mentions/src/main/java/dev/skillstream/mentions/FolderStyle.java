package dev.skillstream.mentions;

/**
 * Relative paths between skill folders that lie side by side.
 *
 * @param slug the skill being written
 * @param file the text's path in that skill
 * @param prefix what stands before a slug in a folder's name
 */
public record FolderStyle(String slug, String file, String prefix, boolean unescapes)
    implements Style {
  @Override
  public String inline(Target target) {
    return destination(target);
  }

  @Override
  public String destination(Target target) {
    return FilePaths.readable(
        FilePaths.relative(
            prefix + slug + "/" + file, prefix + target.skillSlug() + "/" + target.path()));
  }
}

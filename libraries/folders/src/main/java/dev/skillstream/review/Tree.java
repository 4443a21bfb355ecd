package dev.skillstream.review;

import java.io.IOException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files of a work tree or of a commit. Paths start at its top. */
interface Tree {
  /** Where a path leads once links are followed; null if there is no such file or folder. */
  @Nullable String real(String path);

  boolean isFolder(String real);

  /** Null if it is no text. */
  @Nullable String text(String real);

  /** The files outside the folders of skills, without links. */
  Stream<String> filesOutside(Predicate<String> isSkill) throws IOException;
}

package dev.skillstream.folder;

import java.io.IOException;
import java.nio.file.Path;

/**
 * Says which files a walk leaves out because git ignores them. Each folder is asked for before its
 * children.
 */
public interface Ignored {
  Ignored NOTHING = path -> false;

  /** The code of the finding for what was left out. */
  String CODE = "ignored";

  boolean test(Path path) throws IOException;
}

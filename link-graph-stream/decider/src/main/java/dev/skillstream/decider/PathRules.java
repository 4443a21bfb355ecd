package dev.skillstream.decider;

import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.value.ResourceKind;
import dev.skillstream.wire.Constraints;
import java.util.Collection;

/** What a resource's path may be, alone and among the other paths of its skill. */
final class PathRules {

  private PathRules() {}

  static boolean check(Problems problems, String path) {
    String fault = Constraints.faultOfPath(path);
    if (fault != null) {
      problems.inFile(
          ProblemCode.INVALID,
          "path",
          Problems.shorten(path),
          "path " + Problems.quote(path) + " " + fault);
    }
    return fault == null;
  }

  /** Refuses paths that could not lie side by side on every file system. */
  static void checkTogether(Problems problems, Collection<String> paths) {
    Constraints.findClashes(
        paths,
        Problems::quote,
        (path, fault) ->
            problems.inFile(
                ProblemCode.CONFLICT, "path", path, "path " + Problems.quote(path) + " " + fault));
  }

  static ResourceKind kindOf(String path) {
    return switch (path.substring(0, path.indexOf('/') + 1)) {
      case "references/" -> ResourceKind.REFERENCE;
      case "scripts/" -> ResourceKind.SCRIPT;
      case "assets/" -> ResourceKind.ASSET;
      default -> ResourceKind.OTHER;
    };
  }
}

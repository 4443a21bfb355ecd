package dev.skillstream.decider;

import dev.skillstream.command.CommitNoted;
import dev.skillstream.fact.CommitImported;
import dev.skillstream.outcome.ProblemCode;
import dev.skillstream.wire.Limits;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Records the git commit that a command comes from, and keeps two imports from repeating one. */
record CommitRules(PendingDecision pending) {
  private static final Pattern HASH = Pattern.compile("[0-9a-f]{40}|[0-9a-f]{64}");

  void decide(CommitNoted noted, int position) {
    Problems problems = pending.problems;
    if (!Stream.concat(
            Stream.of(noted.getRepository(), noted.getLocation(), noted.getCommit()),
            noted.getPassed().stream())
        .allMatch(HASH.asMatchPredicate())) {
      problems.invalid(
          "commit", "repository, location and each commit must be 40 or 64 hex digits");
    }
    problems.within("passed", "passed", noted.getPassed().size(), Limits.PASSED_COMMITS, "commits");
    Fields.optional(problems, "folder", noted.getFolder(), Limits.PATH_LENGTH);
    Fields.optional(problems, "author", noted.getAuthor(), Limits.NAME_LENGTH);
    Fields.optional(problems, "subject", noted.getSubject(), Limits.NAME_LENGTH);
    Fields.time(problems, "authoredAt", noted.getAuthoredAt());
    if (pending.command.getChanges().stream()
        .limit(position)
        .anyMatch(CommitNoted.class::isInstance)) {
      problems.invalid("changes", "a command comes from one commit");
    } else if (!Objects.equals(
        noted.getPrevious(), pending.state.commitOf(noted.getRepository(), noted.getFolder()))) {
      problems.add(ProblemCode.STALE_VERSION, "previous", "another import has moved this vault on");
    }
    pending.establish(
        new CommitImported(
            noted.getRepository(),
            noted.getLocation(),
            noted.getFolder(),
            noted.getCommit(),
            noted.getAuthor(),
            noted.getAuthoredAt(),
            noted.getSubject(),
            noted.getPassed(),
            noted.getComplete()));
  }
}

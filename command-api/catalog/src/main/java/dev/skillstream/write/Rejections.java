package dev.skillstream.write;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.mentions.MentionFault;
import dev.skillstream.message.Failure;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.Problem;
import dev.skillstream.query.NamedNode;
import dev.skillstream.read.Reading;
import dev.skillstream.wire.Ids;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Words a rejected outcome for the caller who sent its command. */
public final class Rejections {
  private static final Pattern ID =
      Pattern.compile("\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  private Rejections() {}

  public static Failure of(Outcome outcome, Reading reading) {
    // A vault's store knows no other vault, so the decider can only say "not found". The tables
    // know more, and tell it to a caller who may read the target.
    Map<String, NamedNode> visible =
        reading.nodes(
            outcome.getProblems().stream()
                .map(Rejections::missingId)
                .filter(id -> !id.isEmpty())
                .toList());
    List<Failure.Detail> details = new ArrayList<>();
    for (Problem problem : outcome.getProblems()) {
      NamedNode target = visible.get(missingId(problem));
      boolean crosses = target != null && !target.vaultId().equals(outcome.getVaultId());
      details.add(
          new Failure.Detail(
              crosses
                  ? "Cross-vault mention: the target belongs to another vault"
                  : problem.getMessage(),
              "markdown".equals(problem.getField()) ? "skillMarkdown" : problem.getField(),
              problem.getFile(),
              problem.getLine(),
              problem.getMention(),
              target != null && crosses
                  ? "add a manual link instead, or duplicate "
                      + target.skillSlug()
                      + " into this vault under the same slug and mention that copy; a later"
                      + " duplicate of this skill does so by itself"
                  : problem.getFix()));
    }
    int unlisted = outcome.getProblemCount() - details.size();
    if (unlisted > 0) {
      details.add(Failure.Detail.of("changes", unlisted + " further problems are not listed"));
    }
    return Failure.of(
        Failure.Kind.valueOf(requireNonNull(outcome.getCode()).name()),
        details,
        outcome.getCommandId());
  }

  private static String missingId(Problem problem) {
    Matcher id = ID.matcher(requireNonNullElse(problem.getMention(), ""));
    return problem.getMessage().equals(MentionFault.NOT_FOUND) && id.find()
        ? Ids.normal(id.group())
        : "";
  }
}

package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.ChangesProposed;
import dev.skillstream.command.ProposalDraft;
import dev.skillstream.command.PurgeExpected;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.event.WriteAction;
import dev.skillstream.fact.ProposalWritten;
import dev.skillstream.outcome.SkillVersion;
import dev.skillstream.value.ContentRef;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.ProposalWords;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Opens a proposal. It runs after every other rule has judged the command's changes as if they were
 * to be applied, and then stores them in place of their effects.
 */
record ProposingRules(
    PendingDecision pending,
    Collection<SkillEdit> skills,
    Function<ContentRef, byte @Nullable []> sentAhead) {
  /** In place of a version, among a proposal's skills: it holds some past version of that skill. */
  static final int PAST = 0;

  void decide(ChangesProposed mark, int position) {
    Problems problems = pending.problems;
    List<Object> changes = pending.command.getChanges();
    String author = pending.command.getActor();
    if (position != changes.size() - 1) {
      problems.invalid("changes", "a ChangesProposed must be the last change of its command");
      return;
    } else if (pending.continuesElsewhere()) {
      // A link into this vault is proposed in its source's.
      pending.passOn(mark);
      return;
    }
    String title = mark.getTitle() == null ? title() : mark.getTitle();
    Fields.line(problems, "title", title, Limits.NAME_LENGTH);
    int open = pending.state.openProposalsOf(author);
    if (open >= Limits.OPEN_PROPOSALS) {
      problems.tooLarge(
          "changes",
          "you have "
              + open
              + " open proposals in this vault, which is the limit; withdraw one, or wait for a"
              + " review");
    }
    if (!problems.isEmpty() || pending.command.getDryRun()) {
      return;
    } else if (!pending.changesAnything()) {
      problems.conflict("changes", "this changes nothing, so there is nothing to propose");
      return;
    }
    String id = pending.report(position, pending.derive("proposal", position));
    byte[] draft = ProposalWords.encode(draft(id, changes.subList(0, position)));
    if (problems.within("changes", "the proposal", draft.length, Limits.PROPOSAL_SIZE, "bytes")) {
      store(id, title, draft);
    }
  }

  private ProposalDraft draft(String id, List<Object> changes) {
    Map<String, ByteBuffer> contents = new TreeMap<>();
    for (Object change : changes) {
      Object content =
          change instanceof SkillCreated created
              ? created.getMarkdown()
              : change instanceof SkillUpdated updated
                  ? updated.getMarkdown()
                  : change instanceof ResourceUpserted file ? file.getContent() : null;
      if (content instanceof ContentRef ref) {
        contents.computeIfAbsent(
            ref.getHash(), hash -> ByteBuffer.wrap(requireNonNull(sentAhead.apply(ref))));
      }
    }
    return new ProposalDraft(
        id,
        pending.command.getCommandId(),
        pending.command.getKeepBrokenMentions(),
        changes,
        contents,
        bases().toList(),
        skills.stream()
            .filter(skill -> !skill.deleted)
            .flatMap(skill -> skill.resources.values().stream())
            .flatMap(file -> Stream.ofNullable(file.before))
            .toList());
  }

  private void store(String id, String title, byte[] draft) {
    pending.discardEffects();
    String hash = Contents.hash(draft);
    List<ByteBuffer> pieces = Contents.split(draft);
    for (int index = 0; index < pieces.size(); index++) {
      pending.add(
          new ContentWritten(pending.vaultId, hash, index, pieces.size(), pieces.get(index)));
    }
    // Compaction removes the pieces once they are erased, so another event must end the command.
    pending.add(Facts.blank(pending.vaultId));
    pending.establish(
        new ProposalWritten(
            id,
            pending.command.getActor(),
            ProposalWords.OPENED,
            title,
            hash,
            pieces.size(),
            Stream.concat(
                    bases().map(skill -> new SkillVersion(skill.getSkillId(), skill.getVersion())),
                    pastsHeld())
                .distinct()
                .toList()));
  }

  /**
   * A revert, a restore and an undo carry a past version, which a purge of their skill must reach.
   */
  private Stream<SkillVersion> pastsHeld() {
    return pending.command.getChanges().stream()
        .flatMap(
            change ->
                Stream.ofNullable(
                    change instanceof PurgeExpected mark
                        ? mark.getSkillId()
                        : change instanceof SkillCreated created ? created.getRestoreId() : null))
        .map(id -> new SkillVersion(Ids.normal(id), PAST));
  }

  private Stream<SkillWritten> bases() {
    return skills.stream().flatMap(skill -> Stream.ofNullable(skill.before));
  }

  private String title() {
    if (skills.isEmpty()) {
      return "Change links";
    }
    SkillEdit first = skills.iterator().next();
    SkillWritten before = first.before;
    String slug = first.after.getSlug();
    String what =
        first.deleted
            ? "Delete " + slug
            : before == null
                ? (first.after.getAction() == WriteAction.RESTORED ? "Restore " : "Create ") + slug
                : before.getSlug().equals(slug)
                    ? "Update " + slug
                    : "Rename " + before.getSlug() + " to " + slug;
    return Problems.shorten(what)
        + (skills.size() == 1 ? "" : ", and change " + (skills.size() - 1) + " more");
  }
}

package dev.skillstream.skill;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.caller.Caller;
import dev.skillstream.frontmatter.Deprecation;
import dev.skillstream.frontmatter.HeaderReader;
import dev.skillstream.index.SkillTexts;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FrontmatterBlock;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Renamed;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Deprecations;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Marks a skill as deprecated in its frontmatter, and moves a vault's references over to its
 * replacement.
 */
public record Deprecating(Reads reads, Commands commands) {

  /**
   * One command, in the skill's own vault. In the answer, {@code slug} is the replacement's, or
   * empty.
   */
  public Renamed deprecate(Intent intent, String skillId, SkillMessages.Retirement wanted) {
    Caller caller = intent.caller();
    SkillTexts own =
        reads.read(
            caller,
            reading -> SkillTexts.load(reading.tables().skills(), reading.skill(skillId, null)));
    Skill old = own.skill();
    reads.requireNames(Set.of(old.vaultId()));
    boolean clear = Objects.equals(wanted.clear(), true);
    boolean rewrite = Objects.equals(wanted.rewrite(), true);
    if (clear && (rewrite || wanted.use() != null || wanted.reason() != null)) {
      throw Failure.invalid("clear", "clear takes no replacement, reason or rewrite");
    }
    Skill next =
        clear
            ? null
            : reads.<@Nullable Skill>read(
                caller, reading -> replacement(reading, old, wanted.use()));
    Rewriting rewriting =
        new Rewriting(intent.command(old.vaultId()), wanted.also(), new ArrayList<>());
    Deprecation before =
        requireNonNullElse(Deprecation.in(old.frontmatter()), new Deprecation(null, null));
    Deprecation after =
        new Deprecation(
            wanted.reason() == null ? before.reason() : wanted.reason().strip(),
            next == null || wanted.use() == null
                ? before.replacedBy()
                : next.vaultId().equals(old.vaultId())
                    ? next.slug()
                    : caller.vault(next.vaultId()).slug() + ":" + next.slug());
    rewriting.addSubject(
        own,
        intent.expectedVersion(),
        text -> marked(text, clear ? null : after),
        ReferenceMoves::unchanged,
        null,
        null);
    if (rewrite) {
      new ReferenceMoves(reads).add(caller, rewriting, old, next, old.vaultId());
    }
    return rewriting.run(
        commands,
        caller,
        skillId,
        old.slug(),
        next == null ? "" : next.slug(),
        wanted.plan(),
        false);
  }

  /**
   * For a team that builds on a deprecated skill. One command, in that team's vault, which leaves
   * the skill as it is. The skill may have been deleted since.
   */
  public Renamed migrate(
      Intent intent, String skillId, String vaultId, SkillMessages.Migration wanted) {
    Caller caller = intent.caller();
    Skill old =
        reads.read(
            caller, reading -> ReferenceMoves.whenLastSeen(reading, skillId).skill(skillId, null));
    reads.requireNames(Set.copyOf(List.of(old.vaultId(), vaultId)));
    Skill next = reads.<@Nullable Skill>read(caller, reading -> replacement(reading, old, null));
    Rewriting rewriting = new Rewriting(intent.command(vaultId), wanted.also(), new ArrayList<>());
    boolean moves = new ReferenceMoves(reads).add(caller, rewriting, old, next, vaultId);
    return rewriting.run(
        commands, caller, skillId, old.slug(), requireNonNull(next).slug(), wanted.plan(), !moves);
  }

  /**
   * The one that is given, or else the one that the skill names. A slug is looked up in the skill's
   * own vault first.
   */
  private static @Nullable Skill replacement(Reading reading, Skill old, @Nullable String given) {
    if (given == null) {
      return new Deprecations(reading).replacementOf(old);
    }
    Skill next = find(reading, old, given);
    if (next.id().equals(old.id())) {
      throw Failure.invalid("use", "A skill cannot replace itself");
    } else if (Deprecation.in(next.frontmatter()) != null) {
      throw Failure.invalid("use", next.slug() + " is deprecated itself");
    } else if (!next.vaultId().equals(old.vaultId())
        && reading.caller().vault(next.vaultId()).slug().equals(Reserved.PERSONAL_VAULT_SLUG)) {
      throw Failure.invalid(
          "use", next.slug() + " is in your personal vault, which nobody else can read");
    }
    return next;
  }

  private static Skill find(Reading reading, Skill old, String given) {
    String[] parts = given.split("[/:]", 2);
    try {
      return parts.length == 2
          ? reading.skill(parts[1], parts[0])
          : reading.bySlug(old.vaultId(), given).stream()
              .findAny()
              .orElseGet(() -> reading.skill(given, null));
    } catch (Failure failure) {
      // "Skill not found" would be taken for the skill that is being deprecated.
      throw failure.kind() == Failure.Kind.NOT_FOUND
          ? Failure.at(
              Failure.Kind.NOT_FOUND,
              "use",
              "The replacement " + given + " was not found",
              failure.details().isEmpty() ? null : failure.details().get(0).fix())
          : failure;
    }
  }

  private static String marked(String text, @Nullable Deprecation deprecation) {
    String edited =
        Rewriting.withFields(
            text,
            fields -> {
              if (deprecation != null
                  && fields.hasNonNull("metadata")
                  && !fields.path("metadata").isObject()) {
                throw Failure.invalid(
                    "frontmatter",
                    "The frontmatter's metadata is not a map, so nothing can be added to it; edit"
                        + " the skill first");
              }
              return deprecation == null
                  ? Deprecation.removedFrom(fields)
                  : deprecation.into(fields);
            });
    if (HeaderReader.read(
            edited.substring(0, FrontmatterBlock.end(edited)), Drafts.MAIN_FILE, new ArrayList<>())
        == null) {
      throw Failure.invalid(
          "frontmatter", "The skill's frontmatter cannot be read; edit the skill first");
    }
    return edited;
  }
}

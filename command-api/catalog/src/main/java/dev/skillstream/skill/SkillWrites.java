package dev.skillstream.skill;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.ClearableField;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillDeleted;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.link.Impacts;
import dev.skillstream.link.Links;
import dev.skillstream.message.Clearable;
import dev.skillstream.message.DeltaView;
import dev.skillstream.message.Effect;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Impact;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.Receipt;
import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.SkillVersion;
import dev.skillstream.query.Moment;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Times;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Doubts;
import dev.skillstream.write.Intent;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns requests to create, update and delete skills into commands. */
public record SkillWrites(Reads reads, Commands commands) {
  public Outcome create(Intent intent, NewSkill skill) {
    return run(
        intent, add(intent.command(intent.caller().vaultIdForWriting(skill.vaultId())), skill));
  }

  static CommandBuilder add(CommandBuilder command, NewSkill skill) {
    command.add(
        new SkillCreated(
            skill.slug(),
            skill.name(),
            skill.description(),
            skill.skillMarkdown(),
            requireNonNullElse(text(skill.frontmatter()), "{}"),
            skill.header(),
            requireNonNullElse(text(skill.metadata()), "{}"),
            valueOf(skill.sourceUrl()),
            valueOf(skill.sourceIdentifier()),
            null));
    return add(command, null, skill.resources());
  }

  public Outcome update(Intent intent, Node skill, SkillPatch patch) {
    if (patch.vaultId() != null
        && !intent.caller().vaultIdForWriting(patch.vaultId()).equals(skill.getVaultId())) {
      throw Failure.notOffered("moving a skill to another vault");
    }
    return run(
        intent,
        add(intent.command(skill.getVaultId()), skill.getId(), intent.expectedVersion(), patch));
  }

  static CommandBuilder add(
      CommandBuilder command, String skillId, @Nullable Integer expectedVersion, SkillPatch patch) {
    List<ClearableField> clear = new ArrayList<>();
    if (patch.sourceUrl() != null && patch.sourceUrl().value() == null) {
      clear.add(ClearableField.SOURCE_URL);
    }
    if (patch.sourceIdentifier() != null && patch.sourceIdentifier().value() == null) {
      clear.add(ClearableField.SOURCE_IDENTIFIER);
    }
    command.add(
        new SkillUpdated(
            skillId,
            expectedVersion,
            patch.slug(),
            patch.name(),
            patch.description(),
            patch.skillMarkdown(),
            text(patch.frontmatter()),
            patch.header(),
            text(patch.metadata()),
            valueOf(patch.sourceUrl()),
            valueOf(patch.sourceIdentifier()),
            clear));
    return add(command, skillId, patch.resources());
  }

  /** What {@link #create} would bring. */
  public Doubts doubtsAbout(Intent intent, NewSkill skill) {
    return commands.doubtsAbout(
        add(intent.command(intent.caller().vaultIdForWriting(skill.vaultId())), skill));
  }

  /** What {@link #update} would bring. */
  public Doubts doubtsAbout(Intent intent, Node skill, SkillPatch patch) {
    return commands.doubtsAbout(
        add(intent.command(skill.getVaultId()), skill.getId(), null, patch));
  }

  /** The secrets and the hidden text that a write brought, each in a sentence. */
  public List<String> findingsOf(Outcome outcome) {
    return commands.findingsOf(outcome);
  }

  /** Those, and what the write did to the texts that name skills. */
  public List<String> warningsOf(Caller caller, Outcome outcome) {
    return Stream.concat(
            findingsOf(outcome).stream(), NameWarnings.of(reads, caller, outcome).stream())
        .toList();
  }

  public Outcome delete(Intent intent, Node skill) {
    return run(
        intent,
        intent
            .command(skill.getVaultId())
            .add(new SkillDeleted(skill.getId(), intent.expectedVersion())));
  }

  /** The skill as an accepted command left it, even if another has changed it since. */
  public <T> T result(Caller caller, Outcome outcome, Function<Document, T> shape) {
    try {
      return shape.apply(read(caller, outcome));
    } catch (Failure failure) {
      // A plain refusal would have the caller write a second time.
      boolean busy = failure.kind() == Failure.Kind.OVERLOADED;
      throw !busy && failure.kind() != Failure.Kind.TOO_LARGE
          ? failure
          : new Failure(
              busy ? Failure.Kind.OUTCOME_UNKNOWN : failure.kind(),
              "Command "
                  + outcome.getCommandId()
                  + " was accepted, but the skill cannot be sent back: "
                  + failure.getMessage(),
              List.of(),
              outcome.getCommandId());
    }
  }

  /** The answer to a write that asked for no more than its outcome. */
  public Receipt receipt(Caller caller, Outcome outcome) {
    String id = outcome.getIds().get(0);
    // The outcome of a retry may be one that an earlier version remembered without versions.
    int version =
        commands.detailsOf(outcome).getVersions().stream()
            .filter(skill -> skill.getSkillId().equals(id))
            .map(SkillVersion::getVersion)
            .findAny()
            .orElseGet(
                () ->
                    reads.read(
                        caller,
                        reading ->
                            reading.tables().history().versionAt(id, outcome.getSequence())));
    return new Receipt(
        id, version, outcome.getSequence(), outcome.getChanged(), outcome.getCommandId());
  }

  /** The answer to a deletion, or to its dry run. */
  public Effect deletion(Caller caller, Outcome outcome) {
    return effect(caller, outcome, Impacts.of(reads, caller, outcome.getIds().get(0), null));
  }

  public Effect effect(Caller caller, Outcome outcome) {
    return effect(caller, outcome, null);
  }

  public Effect effect(Caller caller, Outcome outcome, @Nullable Impact impact) {
    return new Effect(
        outcome.getCommandId(),
        outcome.getChanged(),
        outcome.getSequence(),
        reads.read(caller, reading -> new Links(reading).broken(outcome.getBroken())),
        outcome.getBrokenCount(),
        outcome.getDeltas().stream().map(caller::censored).map(DeltaView::of).toList(),
        outcome.getDeltaCount(),
        impact);
  }

  private Document read(Caller caller, Outcome outcome) {
    String id = outcome.getIds().get(0);
    return reads.read(
        caller,
        now -> {
          Reading reading =
              now.tables().history().lastSequenceOf(id) <= outcome.getSequence()
                  ? now
                  : now.at(
                      new Moment(
                          Times.text(outcome.getTime()),
                          outcome.getVaultId(),
                          outcome.getSequence()));
          return Document.load(reading, reading.skill(id, null), resource -> true);
        });
  }

  private static CommandBuilder add(
      CommandBuilder command, @Nullable String skillId, @Nullable List<ResourceInput> resources) {
    if (resources != null) {
      resources.forEach(resource -> command.add(resource.toChange(skillId)));
    }
    return command;
  }

  private Outcome run(Intent intent, CommandBuilder command) {
    return intent.minimal()
        ? commands.runUnshown(intent.caller(), command)
        : commands.run(intent.caller(), command);
  }

  private static @Nullable String text(@Nullable ObjectNode json) {
    return json == null ? null : json.toString();
  }

  private static @Nullable String valueOf(@Nullable Clearable field) {
    return field == null ? null : field.value();
  }
}

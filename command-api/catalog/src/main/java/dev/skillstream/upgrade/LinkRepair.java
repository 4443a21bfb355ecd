package dev.skillstream.upgrade;

import static java.util.Objects.requireNonNull;

import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.LinksMended;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.command.SourcedLink;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.outcome.Status;
import dev.skillstream.query.FaultQueries;
import dev.skillstream.query.Resource;
import dev.skillstream.query.Skill;
import dev.skillstream.query.SkillQueries;
import dev.skillstream.query.StoredLink;
import dev.skillstream.query.Tables;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Commands;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Has a skill's links made anew from its texts. The log itself is wrong where this is needed, so it
 * takes a command, whose deltas set consumers right too.
 */
public record LinkRepair(Commands commands, Database database) {
  private static final Logger LOG = LoggerFactory.getLogger(LinkRepair.class);
  private static final int MAX_LINKS = 100_000;

  /** The skills whose links are wrong in the log itself, each with the links that it lost. */
  public Map<String, List<StoredLink>> damagedSkills(Consumer<String> faults) {
    Map<String, List<StoredLink>> damaged = new LinkedHashMap<>();
    BiConsumer<String, String> note =
        (skillId, fault) -> {
          faults.accept(fault);
          damaged.putIfAbsent(skillId, new ArrayList<>());
        };
    return database.read(
        sql -> {
          LinkCheck.run(new Tables(sql), note);
          FaultQueries queries = new FaultQueries(sql);
          for (StoredLink link : queries.lostLinks(MAX_LINKS)) {
            faults.accept("link " + link.id() + " lost its id to another");
            damaged.computeIfAbsent(link.sourceSkillId(), id -> new ArrayList<>()).add(link);
          }
          queries
              .danglingLinks(MAX_LINKS)
              .forEach(
                  link ->
                      note.accept(link.sourceSkillId(), "link " + link.id() + " has no target"));
          return damaged;
        });
  }

  /** Returns whether it was accepted. */
  public boolean mend(String skillId, List<StoredLink> lost) {
    CommandBuilder command = database.read(sql -> command(new Tables(sql), skillId, lost));
    Outcome outcome = commands.runAll(List.of(command)).get(0).get(0);
    if (outcome.getStatus() == Status.REJECTED) {
      LOG.warn(
          "The links of skill {} were not mended: {}",
          skillId,
          outcome.getProblems().get(0).getMessage());
    }
    return outcome.getStatus() == Status.ACCEPTED;
  }

  private static CommandBuilder command(Tables tables, String skillId, List<StoredLink> lost) {
    CommandBuilder command =
        new CommandBuilder(
                requireNonNull(tables.history().latest(skillId)).vaultId(), Reserved.SYSTEM_ACTOR)
            .keepBrokenMentions(true)
            .add(
                new LinksMended(
                    skillId,
                    lost.stream()
                        .map(link -> new SourcedLink(link.source(), link.link()))
                        .toList()));
    SkillQueries skills = tables.skills();
    Skill skill = skills.byId(skillId);
    if (skill != null) {
      command.add(
          SkillUpdated.newBuilder()
              .setSkillId(skillId)
              .setExpectedVersion(skill.version())
              .setMarkdown(skills.content(skillId, skill.markdownHash()))
              .build());
      for (Resource file : skills.resourcesOf(Set.of(skillId))) {
        if (!file.binary() && Mentions.isScanned(file.path())) {
          command.add(
              new ResourceUpserted(
                  skillId,
                  file.id(),
                  null,
                  null,
                  skills.content(skillId, file.contentHash()),
                  null,
                  UpsertMode.UPSERT));
        }
      }
    }
    return command;
  }
}

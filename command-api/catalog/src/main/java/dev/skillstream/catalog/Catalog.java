package dev.skillstream.catalog;

import dev.skillstream.account.Accounts;
import dev.skillstream.account.DeviceLogins;
import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.discovery.Discovery;
import dev.skillstream.history.EventLog;
import dev.skillstream.history.SecretSearch;
import dev.skillstream.history.SkillPurges;
import dev.skillstream.link.GraphFeed;
import dev.skillstream.link.LinkFeed;
import dev.skillstream.link.ManualLinks;
import dev.skillstream.metering.UsageChannel;
import dev.skillstream.metering.UsageRecorder;
import dev.skillstream.projection.Audit;
import dev.skillstream.projection.Progress;
import dev.skillstream.proposal.Proposals;
import dev.skillstream.read.ContentBudget;
import dev.skillstream.read.Reads;
import dev.skillstream.share.Shares;
import dev.skillstream.skill.Deprecating;
import dev.skillstream.skill.JointWrites;
import dev.skillstream.skill.Renaming;
import dev.skillstream.skill.SkillCopies;
import dev.skillstream.skill.SkillWrites;
import dev.skillstream.skill.Targets;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.tables.Database;
import dev.skillstream.undo.Undoing;
import dev.skillstream.upgrade.LinkRepair;
import dev.skillstream.upkeep.Upkeep;
import dev.skillstream.upload.LocalStore;
import dev.skillstream.vault.Invitations;
import dev.skillstream.vault.SettingChanges;
import dev.skillstream.vault.VaultFounding;
import dev.skillstream.vault.VaultUses;
import dev.skillstream.vault.Vaults;
import dev.skillstream.wire.Cluster;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import dev.skillstream.write.Submissions;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Every service that a caller can use. Only a protocol's entry point takes it, and gives each of
 * its route classes the services which that class uses.
 */
public record Catalog(
    Callers callers,
    Reads reads,
    Submissions submissions,
    Targets targets,
    SkillWrites skillWrites,
    SkillCopies skillCopies,
    JointWrites jointWrites,
    Renaming renaming,
    Deprecating deprecating,
    Undoing undoing,
    ManualLinks manualLinks,
    SkillPurges purges,
    SecretSearch secretSearch,
    SettingChanges settings,
    Shares shares,
    Vaults vaults,
    VaultUses uses,
    Proposals proposals,
    Invitations invitations,
    VaultFounding founding,
    Accounts accounts,
    DeviceLogins logins,
    LinkFeed linkFeed,
    GraphFeed graphFeed,
    EventLog log,
    UsageRecorder usage,
    Upkeep upkeep) {

  /**
   * Wires the services.
   *
   * @param usage null if uses of skills are not recorded
   * @param cluster for those that read topics: replays, backups, checks and the graph's feed
   * @param scratchFolder where checks and rebuilds put their replay
   * @param purgePatience how long a purge waits for the files to be rewritten before it says
   *     "pending"
   */
  public static Catalog of(
      Commands commands,
      @Nullable UsageChannel usage,
      Database database,
      Progress progress,
      Discovery discovery,
      ContentBudget budget,
      Cluster cluster,
      Path scratchFolder,
      Duration purgePatience) {
    Callers callers = new Callers(database, progress);
    Reads reads = new Reads(database, progress, budget, discovery);
    SkillWrites skillWrites = new SkillWrites(reads, commands);
    Vaults vaults = new Vaults(reads, commands);
    Invitations invitations = new Invitations(reads, commands, vaults);
    Accounts accounts = new Accounts(reads, commands, callers);
    UsageRecorder recorder = new UsageRecorder(reads, usage);
    return new Catalog(
        callers,
        reads,
        new Submissions(reads, commands, callers, cluster.wire()),
        new Targets(reads, commands),
        skillWrites,
        new SkillCopies(reads, commands),
        new JointWrites(reads, commands),
        new Renaming(reads, commands),
        new Deprecating(reads, commands),
        new Undoing(reads, commands, skillWrites),
        new ManualLinks(reads, commands),
        new SkillPurges(commands, database, discovery, purgePatience),
        new SecretSearch(reads, database),
        new SettingChanges(commands),
        new Shares(reads, commands, callers, database, recorder),
        vaults,
        new VaultUses(reads, commands),
        new Proposals(reads, commands, database),
        invitations,
        new VaultFounding(reads, callers, invitations, vaults),
        accounts,
        new DeviceLogins(callers, database, accounts),
        new LinkFeed(reads, callers, progress, database, commands),
        new GraphFeed(reads, callers, cluster, database, commands),
        new EventLog(database, progress, cluster),
        recorder,
        new Upkeep(
            database,
            discovery,
            new Audit(cluster, database, scratchFolder),
            new LinkRepair(commands, database)));
  }

  /** The skills that one caller may read and write, for an import that runs in this process. */
  public SkillStore skillsOf(Caller caller) {
    return skillsOf(Intent.of(caller));
  }

  /** The same for an import that may be a proposal. */
  public SkillStore skillsOf(Intent intent) {
    return new LocalStore(reads, jointWrites, intent);
  }
}

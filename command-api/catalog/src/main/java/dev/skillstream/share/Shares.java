package dev.skillstream.share;

import dev.skillstream.caller.Caller;
import dev.skillstream.caller.Callers;
import dev.skillstream.caller.Secrets;
import dev.skillstream.command.ShareCreated;
import dev.skillstream.command.ShareNarrowed;
import dev.skillstream.command.ShareRevoked;
import dev.skillstream.message.Bundle;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Membership;
import dev.skillstream.message.Share;
import dev.skillstream.metering.UsageRecorder;
import dev.skillstream.query.Moment;
import dev.skillstream.query.ShareQueries;
import dev.skillstream.query.Skill;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Ids;
import dev.skillstream.write.Commands;
import dev.skillstream.write.Intent;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Read-only links to a skill and what it needs, or to a vault. The log holds only a secret's hash.
 */
public final class Shares {
  private final Reads reads;
  private final Commands commands;
  private final Callers callers;
  private final Database database;
  private final UsageRecorder usage;
  private final ShareCache cache = new ShareCache();

  public Shares(
      Reads reads, Commands commands, Callers callers, Database database, UsageRecorder usage) {
    this.usage = usage;
    this.reads = reads;
    this.commands = commands;
    this.callers = callers;
    this.database = database;
  }

  /** The secret is shown only this once. */
  public record Created(String id, String secret) {}

  /** What a link opens: its bundle, read as its maker at its moment. */
  public record Opened(
      Reads reads,
      ShareQueries.Row share,
      Caller maker,
      @Nullable Moment moment,
      Bundle bundle,
      Map<String, String> folders) {
    public <T> T read(Function<Reading, T> queries) {
      return reads.read(maker, now -> queries.apply(now.at(moment)));
    }

    /** The snapshot of another reading, as this link shows it. */
    public Reading view(Reading other) {
      return new Reading(other.tables().at(moment), maker, other.budget());
    }

    public Bundle.Entry inFolder(String folder) {
      return bundle.skills().stream()
          .filter(skill -> folder.equals(folders.get(skill.id())))
          .findAny()
          .orElseThrow(() -> Failure.notFound("Skill"));
    }

    public AgentFiles files(Bundle.Entry skill) {
      return AgentFiles.of(reads, maker, moment, skill.id(), folders);
    }
  }

  /** What a link made now would hold. A null skill means the whole vault. */
  public Bundle preview(Caller caller, String vaultId, @Nullable String skillId) {
    // The decider judges the right, and words its refusal.
    commands.run(
        caller,
        new Intent(caller, null, null, true, null)
            .command(vaultId)
            .add(new ShareCreated(skillId, Secrets.hash(""), true, null)));
    reads.requireNames(caller.vaultIds());
    return reads.read(
        ShareContents.sharing(caller),
        reading -> ShareContents.bundle(reading, vaultId, skillId, id -> true, true));
  }

  public Created create(
      Intent intent,
      String vaultId,
      @Nullable String skillId,
      boolean live,
      @Nullable Instant expiry) {
    preview(intent.caller(), vaultId, skillId);
    // A UUID, since the clients of Better Skills look for one in a link.
    String secret = UUID.randomUUID().toString();
    String id =
        commands
            .run(intent, vaultId, new ShareCreated(skillId, Secrets.hash(secret), live, expiry))
            .getIds()
            .get(0);
    ShareQueries.Row share = find(secret);
    if (share == null) {
      throw new Failure(
          Failure.Kind.CONFLICT,
          "The first request with this key made share "
              + id
              + ", whose link cannot be shown again; make a new one");
    }
    contentsOf(share, true);
    return new Created(id, secret);
  }

  /** The caller's own links, and every link that serves a skill of a vault that they manage. */
  public List<Share> list(Caller caller, @Nullable String vault) {
    Set<String> scope = caller.scope(vault);
    Caller managing = caller.within(one -> one.manages() && scope.contains(one.id()));
    List<Share> shares = new ArrayList<>();
    for (ShareQueries.Row row :
        reads.read(
            caller,
            reading ->
                reading
                    .tables()
                    .shares()
                    .near(managing.vaultIds(), scope, caller.id(), Instant.now()))) {
      try {
        ShareContents contents = contentsOf(row, false);
        if (contents != null
            && (managing.canRead(row.vaultId())
                || (scope.contains(row.vaultId()) && row.makerId().equals(caller.id())))) {
          shares.add(
              new Share(
                  row.id(),
                  row.vaultId(),
                  row.sequence(),
                  row.makerId(),
                  row.makerName(),
                  row.skillId(),
                  row.slug(),
                  row.live(),
                  row.createdAt(),
                  row.expiresAt(),
                  List.of()));
        } else if (contents != null) {
          shares.addAll(lent(contents, managing));
        }
      } catch (Failure failure) {
        skipIfTooLarge(failure);
      }
    }
    return shares;
  }

  /** A link of another vault, once for each of the managed vaults whose skills it serves. */
  private static List<Share> lent(ShareContents contents, Caller managing) {
    ShareQueries.Row row = contents.share();
    ShareCache.Contents served = contents.served();
    return served.vaultIds().stream()
        .filter(managing::canRead)
        .sorted()
        .map(
            vaultId -> {
              List<Bundle.Entry> skills =
                  served.bundle().skills().stream()
                      .filter(skill -> skill.vault().equals(managing.vault(vaultId).slug()))
                      .toList();
              return new Share(
                  row.id(),
                  vaultId,
                  0,
                  row.makerId(),
                  row.makerName(),
                  skills.get(0).id(),
                  skills.get(0).slug(),
                  row.live(),
                  row.createdAt(),
                  row.expiresAt(),
                  skills.stream().map(Bundle.Entry::slug).toList());
            })
        .toList();
  }

  /** A link that has outgrown the limit serves nothing, and must not hide the others. */
  private static void skipIfTooLarge(Failure failure) {
    if (failure.kind() != Failure.Kind.TOO_LARGE) {
      throw failure;
    }
  }

  /** Records what each live link holds of a vault by now, so that a purge there ends it. */
  public void catchUp(Intent purge, String vaultId) {
    if (!purge.dryRun()) {
      record(shares -> shares.near(Set.of(vaultId), Set.of(), "", Instant.now()));
    }
  }

  /** Records the skills of the links that 0.2.0 made, or that were made by a raw command. */
  public void fillAll() {
    record(shares -> shares.unfilled(Instant.now()));
  }

  private void record(Function<ShareQueries, List<ShareQueries.Row>> query) {
    callers.gate().requireOpen();
    for (ShareQueries.Row row : database.read(sql -> query.apply(new ShareQueries(sql)))) {
      try {
        ShareContents contents = contentsOf(row, false);
        if (contents != null && row.live()) {
          contents.served();
        }
      } catch (Failure failure) {
        skipIfTooLarge(failure);
      } finally {
        reads.budget().release();
      }
    }
  }

  /** Ends a link. If it is another vault's, takes the skills of the caller's vaults out of it. */
  public void revoke(Intent intent, String id) {
    Caller caller = intent.caller();
    String shareId = Ids.normal(id);
    ShareQueries.Row row =
        reads.<ShareQueries.@Nullable Row>read(
            caller, reading -> reading.tables().shares().byId(shareId, Instant.now()));
    Caller managing = caller.within(Membership::manages);
    ShareContents foreign =
        row == null || row.makerId().equals(caller.id()) || managing.canRead(row.vaultId())
            ? null
            : contentsOf(row, false);
    List<String> lending =
        foreign == null
            ? List.of()
            : foreign.served().vaultIds().stream().filter(managing::canRead).toList();
    if (!lending.isEmpty()) {
      lending.forEach(
          vaultId ->
              commands.run(
                  caller,
                  Intent.of(caller).command(vaultId).add(new ShareNarrowed(shareId, null))));
      return;
    }
    String vaultId =
        reads.<@Nullable String>read(caller, reading -> reading.tables().shares().vaultOf(shareId));
    if (vaultId == null || !caller.canRead(vaultId)) {
      throw Failure.notFound("Share");
    }
    commands.run(caller, intent.command(vaultId).add(new ShareRevoked(id)));
  }

  /** Takes one skill out of a link for good. Taking out its root ends the link. */
  public void takeOut(Intent intent, String id, Skill skill) {
    record(shares -> Stream.ofNullable(shares.byId(Ids.normal(id), Instant.now())).toList());
    commands.run(intent, skill.vaultId(), new ShareNarrowed(id, skill.id()));
  }

  /** Counts a download of one of a link's skills. Showing it on a page is none. */
  public void downloaded(Opened share, Bundle.Entry skill) {
    usage.shared(share.maker, skill);
  }

  /** A link that never was and one that has ended get the same answer. */
  public Opened open(String secret) {
    ShareQueries.Row share = find(secret);
    ShareContents contents = share == null ? null : contentsOf(share, false);
    if (share == null || contents == null) {
      throw Failure.notFound("Shared skill");
    }
    ShareCache.Contents served = contents.served();
    return new Opened(
        reads,
        share,
        contents.maker().within(vault -> served.vaultIds().contains(vault.id())),
        share.moment(),
        served.bundle(),
        served.folders());
  }

  /**
   * Null if the link turns out to have ended.
   *
   * @param justMade false for a link that 0.2.0 may have made, which did not follow paths in
   *     scripts: a frozen one must not gain those skills now
   */
  private @Nullable ShareContents contentsOf(ShareQueries.Row share, boolean justMade) {
    Caller maker = callers.ofUser(share.makerId());
    if (maker == null || !maker.canRead(share.vaultId())) {
      return null;
    }
    ShareContents contents =
        new ShareContents(reads, commands, cache, share, maker, justMade || share.live());
    return share.filledAt() != null || contents.fillFirst() ? contents : null;
  }

  private ShareQueries.@Nullable Row find(String secret) {
    callers.gate().admit();
    return database.<ShareQueries.@Nullable Row>read(
        sql -> new ShareQueries(sql).ofHash(Secrets.hash(Ids.normal(secret)), Instant.now()));
  }
}

package dev.skillstream.share;

import dev.skillstream.api.Caller;
import dev.skillstream.api.Intent;
import dev.skillstream.api.Reading;
import dev.skillstream.api.Secrets;
import dev.skillstream.api.Store;
import dev.skillstream.command.ShareCreated;
import dev.skillstream.command.ShareRevoked;
import dev.skillstream.message.Bundle;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Share;
import dev.skillstream.query.Moment;
import dev.skillstream.query.Outline;
import dev.skillstream.query.TeamQueries;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Read-only links to a skill and what it needs, or to a vault. The log holds only a secret's hash.
 */
public record Shares(Store store) {
  /** The secret is shown only this once. */
  public record Created(String id, String secret) {}

  /** What a link opens: its bundle, read as its maker at its moment. */
  public record Opened(
      Store store,
      Share share,
      Caller maker,
      @Nullable Moment moment,
      Bundle bundle,
      Map<String, String> folders) {
    public <T> T read(Function<Reading, T> queries) {
      return store.read(maker, now -> queries.apply(now.at(moment)));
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
      return AgentFiles.of(store, maker, moment, skill.id(), folders);
    }
  }

  /** What a link made now would hold. A null skill means the whole vault. */
  public Bundle preview(Caller caller, String vaultId, @Nullable String skillId) {
    // The decider judges the right, and words its refusal.
    store
        .commands()
        .run(
            caller,
            new Intent(caller, null, null, true, null)
                .command(vaultId)
                .add(new ShareCreated(skillId, Secrets.hash(""), true, null)));
    store.requireNames(caller.vaultIds());
    return bundle(sharing(caller), null, vaultId, skillId);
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
        store
            .commands()
            .run(
                intent.caller(),
                intent
                    .command(vaultId)
                    .add(new ShareCreated(skillId, Secrets.hash(secret), live, expiry)))
            .getIds()
            .get(0);
    if (find(secret) == null) {
      throw new Failure(
          Failure.Kind.CONFLICT,
          "The first request with this key made share "
              + id
              + ", whose link cannot be shown again; make a new one");
    }
    return new Created(id, secret);
  }

  /** The caller's own, and all in the vaults that they manage. */
  public List<Share> list(Caller caller, @Nullable String vault) {
    return store.read(
        caller,
        reading ->
            reading
                .tables()
                .teams()
                .shares(
                    caller.within(one -> one.manages()).vaultIds(),
                    caller.scope(vault),
                    caller.id(),
                    Instant.now()));
  }

  public void revoke(Intent intent, String id) {
    String vaultId =
        store.<@Nullable String>read(
            intent.caller(), reading -> reading.tables().teams().vaultOfShare(Ids.normal(id)));
    if (vaultId == null || !intent.caller().canRead(vaultId)) {
      throw Failure.notFound("Share");
    }
    store.commands().run(intent.caller(), intent.command(vaultId).add(new ShareRevoked(id)));
  }

  /** A link that never was and one that has ended get the same answer. */
  public Opened open(String secret) {
    Share share = find(secret);
    Caller maker = share == null ? null : store.callers().ofUser(share.makerId());
    if (share != null && maker != null && sharing(maker).canRead(share.vaultId())) {
      store.requireNames(Set.of(share.vaultId()));
      Moment moment =
          share.live() ? null : new Moment(share.createdAt(), share.vaultId(), share.sequence());
      Bundle bundle = bundle(sharing(maker), moment, share.vaultId(), share.skillId());
      if (!store.read(
          maker,
          reading -> reading.tables().teams().wasAnyPurgedSince(bundle.ids(), share.createdAt()))) {
        return new Opened(store, share, sharing(maker), moment, bundle, Bundles.folders(bundle));
      }
    }
    throw Failure.notFound("Shared skill");
  }

  private @Nullable Share find(String secret) {
    return store
        .database()
        .<@Nullable Share>read(
            sql ->
                new TeamQueries(sql).shareOfHash(Secrets.hash(Ids.normal(secret)), Instant.now()));
  }

  private Bundle bundle(
      Caller maker, @Nullable Moment moment, String vaultId, @Nullable String skillId) {
    return store.read(
        maker,
        now -> {
          Reading reading = now.at(moment);
          return Bundles.of(
              reading,
              skillId != null
                  ? List.of(skillId)
                  : reading.tables().skills().outlinesIn(Set.of(vaultId)).stream()
                      .sorted(Comparator.comparing(Outline::slug))
                      .map(Outline::id)
                      .toList());
        });
  }

  private static Caller sharing(Caller maker) {
    return maker.within(vault -> vault.manages() || vault.id().equals(Reserved.SYSTEM_VAULT));
  }
}

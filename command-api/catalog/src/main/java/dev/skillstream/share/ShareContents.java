package dev.skillstream.share;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.caller.Caller;
import dev.skillstream.client.CommandBuilder;
import dev.skillstream.command.ShareFilled;
import dev.skillstream.command.ShareRevoked;
import dev.skillstream.message.Bundle;
import dev.skillstream.message.Failure;
import dev.skillstream.query.Moment;
import dev.skillstream.query.Outline;
import dev.skillstream.query.ShareQueries;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Commands;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the skills that a link serves. Which skills a root needs depends on named references, which
 * the decider does not know. So the server proposes skills, the decider of each skill's vault lets
 * them join the link or not, and only those that have joined and not left are served.
 */
record ShareContents(
    Reads reads,
    Commands commands,
    ShareCache cache,
    ShareQueries.Row share,
    Caller maker,
    boolean scripts) {

  /** The vaults whose skills are worth proposing for someone. The decider has the last word. */
  static Caller sharing(Caller maker) {
    return maker.within(vault -> vault.manages() || vault.id().equals(Reserved.SYSTEM_VAULT));
  }

  static Bundle bundle(
      Reading reading,
      String vaultId,
      @Nullable String skillId,
      Predicate<String> allowed,
      boolean scripts) {
    return Bundles.of(
        reading,
        skillId != null
            ? List.of(skillId)
            : reading.tables().skills().outlinesIn(Set.of(vaultId)).stream()
                .sorted(Comparator.comparing(Outline::slug))
                .map(Outline::id)
                .toList(),
        allowed,
        scripts);
  }

  private Bundle bundleAt(Reading then, Predicate<String> allowed, boolean withScripts) {
    return bundle(then, share.vaultId(), share.skillId(), allowed, withScripts);
  }

  ShareCache.Contents served() {
    // Skills only ever leave a frozen link. A live one can change with any of its maker's vaults.
    Object stamp =
        reads.read(
            maker,
            reading ->
                share.live()
                    ? maker.vaultIds().stream()
                        .collect(Collectors.toMap(id -> id, reading::sequenceOf))
                    : reading.tables().shares().countHeld(share.id()));
    try {
      return cache.get(
          share.id(),
          stamp,
          () -> {
            reads.requireNames(sharing(maker).vaultIds());
            if (share.live()) {
              propose();
            }
            return scan();
          });
    } catch (Failure failure) {
      if (failure.kind() != Failure.Kind.UNAVAILABLE
          && failure.kind() != Failure.Kind.OUTCOME_UNKNOWN) {
        throw failure;
      }
      // While no command can be decided, a live link goes on serving what it already holds.
      reads.requireNames(sharing(maker).vaultIds());
      return scan();
    }
  }

  private ShareCache.Contents scan() {
    return reads.read(
        maker,
        now -> {
          Map<String, String> held =
              now.tables().shares().joined(share.id()).stream()
                  .filter(skill -> skill.leftAt() == null && maker.canRead(skill.vaultId()))
                  .collect(
                      Collectors.toMap(ShareQueries.Joined::skillId, ShareQueries.Joined::vaultId));
          Bundle bundle = bundleAt(now.at(share.moment()), held::containsKey, true);
          return new ShareCache.Contents(
              bundle,
              Bundles.folders(bundle),
              bundle.ids().stream().map(held::get).collect(Collectors.toSet()));
        });
  }

  /**
   * The decider could not end a link that held no skills yet, and 0.2.0 recorded none. So what has
   * happened since the link was made is read from the history, this once.
   */
  boolean fillFirst() {
    Caller reach = reach();
    reads.requireNames(reach.vaultIds());
    boolean ended =
        reads.read(
            reach,
            now -> {
              ShareQueries shares = now.tables().shares();
              if (share.skillId() != null
                  && shares
                      .deletedSince(share, Set.of(share.vaultId()))
                      .contains(share.skillId())) {
                return true;
              }
              for (ShareQueries.Purge purge : shares.purgesSince(share, reach.vaultIds())) {
                Moment then =
                    share.live() ? Moment.at(Instant.parse(purge.time())) : share.moment();
                if (bundleAt(now.at(then), id -> true, true).ids().contains(purge.skillId())) {
                  return true;
                }
              }
              return false;
            });
    if (ended) {
      send(share.vaultId(), new ShareRevoked(share.id()));
    } else {
      propose();
    }
    return !ended;
  }

  private void propose() {
    Caller reach = reach();
    Map<String, List<String>> byVault =
        reads.read(
            reach,
            now -> {
              ShareQueries shares = now.tables().shares();
              List<ShareQueries.Joined> joined = shares.joined(share.id());
              Set<String> gone = new HashSet<>(shares.deletedSince(share, reach.vaultIds()));
              joined.stream()
                  .filter(skill -> skill.leftAt() != null)
                  .forEach(skill -> gone.add(skill.skillId()));
              Set<String> known =
                  joined.stream().map(ShareQueries.Joined::skillId).collect(Collectors.toSet());
              return bundleAt(now.at(share.moment()), id -> !gone.contains(id), scripts)
                  .skills()
                  .stream()
                  .filter(skill -> !known.contains(skill.id()))
                  .collect(
                      Collectors.groupingBy(
                          skill -> reach.vault(skill.vault()).id(),
                          Collectors.mapping(Bundle.Entry::id, Collectors.toList())));
            });
    // The link's own vault comes last: its fact marks the link as filled.
    List<String> own = byVault.remove(share.vaultId());
    byVault.forEach(this::fill);
    if (own != null || share.filledAt() == null) {
      fill(share.vaultId(), requireNonNullElse(own, List.of()));
    }
  }

  /** The vaults that the maker could share from when making the link, and ever since. */
  private Caller reach() {
    List<String> changed =
        reads.read(maker, now -> now.tables().shares().vaultsChangedSince(share));
    return sharing(maker).within(vault -> !changed.contains(vault.id()));
  }

  private void fill(String vaultId, List<String> skillIds) {
    send(vaultId, new ShareFilled(share.id(), share.makerId(), share.live(), skillIds));
  }

  private void send(String vaultId, Object change) {
    commands.runAll(List.of(new CommandBuilder(vaultId, Reserved.SYSTEM_ACTOR).add(change)));
  }
}

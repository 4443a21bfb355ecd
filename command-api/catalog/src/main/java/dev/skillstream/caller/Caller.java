package dev.skillstream.caller;

import dev.skillstream.message.Failure;
import dev.skillstream.message.Membership;
import dev.skillstream.message.User;
import dev.skillstream.value.Link;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.Ids;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Who is asking, and the vaults they may read, by id. What they may write, the decider says.
 *
 * @param readOnly whether their token lets them change nothing
 * @param proposeOnly whether it lets them propose all the same
 * @param vaultLimited whether it reaches only some of their vaults
 */
public record Caller(
    User user,
    String tokenHash,
    Map<String, Membership> vaults,
    boolean readOnly,
    boolean proposeOnly,
    boolean vaultLimited) {
  /** With a token that reaches all of their vaults. */
  public Caller(User user, String tokenHash, Map<String, Membership> vaults, boolean readOnly) {
    this(user, tokenHash, vaults, readOnly, false, false);
  }

  public String id() {
    return user.id();
  }

  public Set<String> vaultIds() {
    return vaults.keySet();
  }

  public boolean canRead(String vaultId) {
    return vaults.containsKey(vaultId);
  }

  /** One of the caller's vaults, by id or slug. Null means the personal one. */
  public Membership vault(@Nullable String reference) {
    String wanted =
        reference == null ? user.personalVaultId() : reference.strip().toLowerCase(Locale.ROOT);
    Membership byId = vaults.get(wanted);
    return byId != null
        ? byId
        : vaults.values().stream()
            .filter(vault -> vault.slug().equals(wanted))
            .findAny()
            .orElseThrow(
                () -> {
                  String known =
                      vaults.values().stream()
                          .map(Membership::slug)
                          .limit(20)
                          .collect(Collectors.joining(", "));
                  return Failure.at(
                      Failure.Kind.NOT_FOUND, "vault", "Vault not found", "use one of " + known);
                });
  }

  /** The vault to send a command to. An id is passed on as it is, for the decider to judge. */
  public String vaultIdForWriting(@Nullable String reference) {
    return reference != null && Ids.isUuid(reference)
        ? Ids.normal(reference)
        : vault(reference).id();
  }

  /** One vault, or with null all that the caller may read. */
  public Set<String> scope(@Nullable String vault) {
    return vault == null ? vaultIds() : Set.of(vault(vault).id());
  }

  /** A copy of a delta without the links into vaults that the caller cannot read. */
  public LinkDelta censored(LinkDelta delta) {
    return new LinkDelta(
        delta.getVaultId(),
        delta.getSequence(),
        delta.getCommandId(),
        delta.getActor(),
        delta.getTime(),
        delta.getSource(),
        delta.getCause(),
        readable(delta.getAdded()),
        readable(delta.getRemoved()));
  }

  private List<Link> readable(List<Link> links) {
    return links.stream().filter(link -> canRead(link.getTarget().getVaultId())).toList();
  }

  public void requireAdmin() {
    if (!user.admin()) {
      throw new Failure(Failure.Kind.FORBIDDEN, "Only an administrator can do this");
    }
  }

  public void requireWriter() {
    if (readOnly) {
      throw proposeOnly
          ? Failure.at(
              Failure.Kind.FORBIDDEN,
              "propose",
              "This token can only propose",
              "send a change to skills or links as a proposal, with --propose or ?propose=true;"
                  + " anything else needs another token")
          : new Failure(Failure.Kind.FORBIDDEN, "This token is read-only");
    }
  }

  /** For what a propose-only token may do too. */
  public void requireProposer() {
    if (!proposeOnly) {
      requireWriter();
    }
  }

  /** The same person, with only some of their vaults. */
  public Caller within(Predicate<Membership> kept) {
    Map<String, Membership> some = new LinkedHashMap<>(vaults);
    some.values().removeIf(kept.negate());
    return new Caller(
        user, tokenHash, Collections.unmodifiableMap(some), readOnly, proposeOnly, vaultLimited);
  }
}

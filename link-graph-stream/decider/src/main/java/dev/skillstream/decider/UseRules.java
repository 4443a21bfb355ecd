package dev.skillstream.decider;

import static java.util.Objects.requireNonNull;

import dev.skillstream.command.ManagersForwarded;
import dev.skillstream.command.UseDoubted;
import dev.skillstream.command.UseForwarded;
import dev.skillstream.command.UseQuestioned;
import dev.skillstream.command.UserCopied;
import dev.skillstream.command.VaultUseAdded;
import dev.skillstream.command.VaultUseRemoved;
import dev.skillstream.event.TargetWatched;
import dev.skillstream.fact.VaultUsed;
import dev.skillstream.value.VaultType;
import dev.skillstream.wire.GraphWords;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One vault's use of another, which lasts while a manager of the first can read the second. Neither
 * vault knows the other's members. So the using vault sends its managers to the used one, which
 * picks one who is a member and watches that membership. Whenever either side loses someone, they
 * ask again.
 */
record UseRules(PendingDecision pending, VaultRules vault) {
  void decide() {
    pending.each(VaultUseAdded.class, this::offer);
    pending.each(UseForwarded.class, this::begin);
    pending.each(VaultUseRemoved.class, this::remove);
    pending.each(ManagersForwarded.class, (change, position) -> findReader(change.getUserIds()));
    pending.each(UseDoubted.class, (change, position) -> doubt(change.getUserIds()));
    pending.each(
        UseQuestioned.class,
        (change, position) -> useOf(change.getUsedVaultId()).ifPresent(use -> ask(List.of(use))));
    if (!vault.lowered().isEmpty()) {
      ask(pending.state.uses());
      vault.lowered().keySet().stream()
          .filter(userId -> vault.roleOf(userId) == null)
          .sorted()
          .forEach(this::tellOfLeaver);
    }
  }

  private void offer(VaultUseAdded change, int position) {
    String user = Ids.normal(change.getUsingVaultId());
    if (!Ids.isUuid(user) || user.equals(Reserved.DIRECTORY)) {
      pending.problems.notFound("usingVaultId", "Vault not found");
    } else if (user.equals(pending.vaultId)) {
      pending.problems.invalid("usingVaultId", "A vault cannot use itself");
    } else {
      pending.continueIn(user, new UseForwarded(requireNonNull(pending.state.vault()).getSlug()));
    }
  }

  /** A use that exists keeps its place in the order. */
  private void begin(UseForwarded change, int position) {
    String used = pending.report(position, sender());
    Fields.slug(pending.problems, change.getSlug());
    if (useOf(used).isEmpty()
        && pending.problems.within(
            "vaultId",
            "the vault",
            pending.state.uses().size() + 1,
            Limits.USED_VAULTS,
            "used vaults")) {
      VaultUsed use = new VaultUsed(used, change.getSlug(), GraphWords.BEGAN);
      pending.establish(use);
      ask(List.of(use));
    }
  }

  private void remove(VaultUseRemoved change, int position) {
    useOf(pending.report(position, Ids.normal(change.getUsedVaultId())))
        .ifPresentOrElse(
            use -> end(use, "ended"),
            () -> pending.problems.notFound("usedVaultId", "This vault does not use that one"));
  }

  private void ask(List<VaultUsed> uses) {
    if (!uses.isEmpty()) {
      ManagersForwarded managers = new ManagersForwarded(vault.managers());
      uses.forEach(use -> pending.tell(use.getUsedVaultId(), managers));
    }
  }

  private void findReader(List<String> managers) {
    String user = sender();
    boolean open = requireNonNull(pending.state.vault()).getType() == VaultType.SYSTEM_DEFAULT;
    List<String> readers =
        managers.stream()
            .filter(Ids::isUuid)
            .filter(userId -> (open || vault.roleOf(userId) != null) && !isDisabled(userId))
            .toList();
    if (readers.isEmpty()) {
      pending.tell(user, new UseDoubted(managers));
    } else if (!open
        && readers.stream().noneMatch(userId -> pending.state.isWatched(userId, user))) {
      pending.add(new TargetWatched(readers.get(0), user, true));
    }
  }

  private void tellOfLeaver(String userId) {
    for (String user : pending.state.watchersOf(userId)) {
      pending.add(new TargetWatched(userId, user, false));
      pending.tell(user, new UseDoubted(List.of(userId)));
    }
  }

  /**
   * The answer may be to an older list of managers, so only one that covers them all ends a use.
   */
  private void doubt(List<String> cannotRead) {
    useOf(sender())
        .ifPresent(
            use -> {
              if (Set.copyOf(cannotRead).containsAll(vault.managers())) {
                end(use, "lapsed");
              } else {
                ask(List.of(use));
              }
            });
  }

  private void end(VaultUsed use, String action) {
    pending.establish(new VaultUsed(use.getUsedVaultId(), use.getSlug(), action));
  }

  private Optional<VaultUsed> useOf(String usedVaultId) {
    return pending.state.uses().stream()
        .filter(use -> use.getUsedVaultId().equals(usedVaultId))
        .findAny();
  }

  private boolean isDisabled(String userId) {
    UserCopied person = pending.state.person(userId);
    return person != null && person.getDisabled();
  }

  private String sender() {
    String sender = requireNonNull(pending.command.getForwardedFrom());
    if (!Ids.isUuid(sender) || sender.equals(pending.vaultId)) {
      pending.problems.invalid("forwardedFrom", "forwardedFrom must be the id of another vault");
    }
    return sender;
  }
}

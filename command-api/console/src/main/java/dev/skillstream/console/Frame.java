package dev.skillstream.console;

import dev.skillstream.message.VaultView;
import java.util.List;

/**
 * What surrounds every page.
 *
 * @param user empty when no one is signed in
 * @param vault the slug of the vault that the page is about, or empty
 * @param invitations how many wait for the user's answer
 * @param readOnly whether the sign-in can change nothing directly, in any vault
 * @param mayWrite whether the user can change that vault's skills directly
 * @param query what the search box holds
 */
public record Frame(
    String user,
    String csrf,
    List<VaultView> vaults,
    String vault,
    boolean admin,
    int invitations,
    boolean readOnly,
    boolean vaultLimited,
    boolean mayWrite,
    boolean mayPropose,
    String query,
    Flash flash) {
  static final Frame NO_ONE =
      new Frame("", "", List.of(), "", false, 0, true, false, false, false, "", Flash.NONE);

  public boolean mayChange() {
    return mayWrite || mayPropose;
  }

  /** Whether the user can change its members, its links and what it uses. */
  public boolean mayManage(VaultView which) {
    return !readOnly && !which.isReadOnly();
  }

  public boolean mayCreateVaults() {
    return !readOnly && !vaultLimited;
  }

  public String vaultName() {
    return vaults.stream()
        .filter(one -> one.slug().equals(vault))
        .map(VaultView::name)
        .findAny()
        .orElse("Vaults");
  }
}

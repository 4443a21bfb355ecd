package dev.skillstream.console;

import dev.skillstream.message.VaultView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What surrounds every page.
 *
 * @param user empty when no one is signed in
 * @param vault the slug of the vault that the page is about, or empty
 * @param invitations how many wait for the user's answer
 * @param mayWrite whether the user can change that vault's skills directly
 * @param proposal null unless the page answers a form that proposed; then the title that it gave
 */
public record Frame(
    String user,
    String csrf,
    List<VaultView> vaults,
    String vault,
    boolean admin,
    int invitations,
    boolean mayWrite,
    boolean mayPropose,
    @Nullable String proposal) {
  static final Frame NO_ONE = new Frame("", "", List.of(), "", false, 0, false, false, null);

  public boolean mayChange() {
    return mayWrite || mayPropose;
  }
}

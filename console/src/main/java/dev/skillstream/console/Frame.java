package dev.skillstream.console;

import dev.skillstream.vault.VaultView;
import java.util.List;

/**
 * What surrounds every page.
 *
 * @param user empty when no one is signed in
 * @param vault the slug of the vault that the page is about, or empty
 */
public record Frame(String user, String csrf, List<VaultView> vaults, String vault) {
  static final Frame NO_ONE = new Frame("", "", List.of(), "");
}

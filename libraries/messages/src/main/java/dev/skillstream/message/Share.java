package dev.skillstream.message;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A share link that works, without its secret.
 *
 * @param skillId null for the whole vault
 * @param lent empty, unless the link was made in another vault than {@code vaultId}. It then holds
 *     the slugs of that vault's skills which the link serves, and the link's own vault and root are
 *     not shown
 */
public record Share(
    String id,
    String vaultId,
    long sequence,
    String makerId,
    String makerName,
    @Nullable String skillId,
    @Nullable String slug,
    boolean live,
    String createdAt,
    @Nullable String expiresAt,
    List<String> lent) {
  public Share {
    // An older server does not send it.
    lent = requireNonNullElse(lent, List.of());
  }
}

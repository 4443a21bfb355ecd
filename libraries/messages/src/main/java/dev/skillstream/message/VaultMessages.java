package dev.skillstream.message;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.skillstream.value.Role;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the routes for vaults, members, users and tokens take and give. */
public final class VaultMessages {
  private VaultMessages() {}

  /** {@code sequence} is that of the vault's last command, so it moves on any change. */
  public record Mine(
      @JsonUnwrapped VaultView vault,
      String role,
      long sequence,
      @Nullable VaultSettings settings) {}

  /**
   * A team vault as an administrator sees it, member or not: who owns it, and nothing of what it
   * holds.
   */
  public record Owned(
      String id, String slug, String name, String ownerId, String owner, boolean ownerDisabled) {}

  /** {@code owner} is a user's id, name or email address. */
  public record OwnedQuery(
      @Nullable String owner,
      @Nullable String cursor,
      @Nullable @Range(max = 1_000) Integer limit) {}

  public record NewVault(String slug, @Nullable String name, @Nullable String color) {}

  /** {@code isEnabled} is the caller's own choice; the colour is everyone's. */
  public record VaultPatch(@Nullable Boolean isEnabled, @Nullable Clearable color) {}

  /** A vault that another uses. {@code slug} is null if the caller cannot read it. */
  public record Used(String id, @Nullable String slug, String since) {}

  /** A vault that uses another, as that one's managers see it. */
  public record Using(String id, String slug, String name, String since, int references) {
    /** Its slug, or for a personal vault its name, which tells whose it is. */
    public String label() {
      return slug.equals(Reserved.PERSONAL_VAULT_SLUG) ? name : slug;
    }
  }

  public record NewOwner(String user) {}

  public record NewInvitation(String email, @Nullable Role role) {}

  public record Answer(boolean accept) {}

  public record UserPatch(boolean disabled) {}

  public record MemberRole(Role role) {}

  public record NewUser(String name, String email, @Nullable Boolean admin) {}

  public record UsersQuery(@Nullable String cursor, @Nullable @Range(max = 1_000) Integer limit) {}

  public record TokensQuery(@Nullable String user) {}

  public record NewToken(
      @Nullable String user,
      @Nullable String label,
      @Nullable Instant expiresAt,
      @Nullable Boolean readOnly,
      @Nullable Boolean proposeOnly,
      @Nullable @Range(max = Limits.TOKEN_VAULTS) List<String> vaults) {}
}

package dev.skillstream.query;

import dev.skillstream.message.Member;
import dev.skillstream.message.Membership;
import dev.skillstream.message.Token;
import dev.skillstream.message.User;
import dev.skillstream.message.VaultMessages;
import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Reserved;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Users, tokens, vaults and members. */
public record AccessQueries(Sql sql) {
  private static final String TOKENS =
      """
      SELECT id, user_id, label, created_at, expires_at, (SELECT COUNT(*) FROM token_limit l WHERE l.token_id = id),
        COALESCE(s.propose_only, 0), s.vault_ids
      FROM api_token LEFT JOIN token_scope s ON s.token_id = id
      """;
  private static final String TEAM_VAULTS =
      """
      SELECT v.id, v.slug, v.name, u.id AS owner_id, u.name AS owner,
        COALESCE(s.is_disabled, 0) AS owner_disabled
      FROM vault v
      JOIN vault_member m ON m.vault_id = v.id AND m.role = 'owner'
      JOIN app_user u ON u.id = m.user_id
      LEFT JOIN user_state s ON s.user_id = u.id
      WHERE v.type = 'enterprise'
      """;
  private static final String USERS =
      "SELECT u.id, u.name, u.email, u.is_admin, u.personal_vault_id, u.created_at,"
          + " COALESCE(s.is_disabled, 0) FROM app_user u LEFT JOIN user_state s ON s.user_id = u.id"
          + " ";

  /** Team vaults by slug, of one owner or with null of all. */
  public List<VaultMessages.Owned> teamVaults(
      @Nullable String ownerId, String afterSlug, int limit) {
    return sql.list(
        VaultMessages.Owned.class,
        TEAM_VAULTS + " AND u.id = COALESCE(?, u.id) AND v.slug > ? ORDER BY v.slug LIMIT ?",
        ownerId,
        afterSlug,
        limit);
  }

  /** By id or slug. */
  public VaultMessages.@Nullable Owned teamVault(String reference) {
    return sql.first(
        VaultMessages.Owned.class,
        TEAM_VAULTS + " AND (v.id = ? OR v.slug = ?)",
        reference,
        reference);
  }

  public @Nullable User userOfToken(String hash, Instant now) {
    return sql.first(
        User.class,
        USERS
            + "JOIN api_token t ON t.user_id = u.id WHERE t.hash = ? AND (t.expires_at IS NULL OR"
            + " t.expires_at > ?)",
        hash,
        now);
  }

  public @Nullable User userOfIdentity(String issuer, String subject) {
    return sql.first(
        User.class,
        USERS + "JOIN user_identity i ON i.user_id = u.id WHERE i.id = ?",
        Ids.derive(issuer, subject));
  }

  public boolean isOnboarded(String userId) {
    return sql.number("SELECT is_onboarded FROM user_state WHERE user_id = ?", userId) > 0;
  }

  public boolean isValid(String tokenId, Instant now) {
    return sql.number(
            "SELECT COUNT(*) FROM api_token WHERE id = ? AND (expires_at IS NULL OR expires_at >"
                + " ?)",
            tokenId,
            now)
        > 0;
  }

  /** By id, name or email address, in any case. */
  public @Nullable User user(String reference) {
    String lower = reference.toLowerCase(Locale.ROOT);
    return sql.first(
        User.class, USERS + "WHERE id = ? OR folded_name = ? OR email = ?", lower, lower, lower);
  }

  public List<User> users(String afterName, int limit) {
    return sql.list(User.class, USERS + "WHERE name > ? ORDER BY name LIMIT ?", afterName, limit);
  }

  /** Those that have not expired. */
  public List<Token> tokens(String userId, Instant now) {
    return tokensWhere(
        TOKENS
            + "WHERE user_id = ? AND (expires_at IS NULL OR expires_at > ?) ORDER BY created_at,"
            + " id",
        userId,
        now);
  }

  public @Nullable Token token(String hash) {
    return tokensWhere(TOKENS + "WHERE hash = ?", hash).stream().findAny().orElse(null);
  }

  private List<Token> tokensWhere(String query, Object... arguments) {
    record Row(
        String id,
        String userId,
        String label,
        String createdAt,
        @Nullable String expiresAt,
        boolean readOnly,
        boolean proposeOnly,
        @Nullable String vaultIds) {}
    return sql.list(Row.class, query, arguments).stream()
        .map(
            row ->
                new Token(
                    row.id,
                    row.userId,
                    row.label,
                    row.createdAt,
                    row.expiresAt,
                    row.readOnly,
                    row.proposeOnly,
                    row.vaultIds == null ? null : List.of(row.vaultIds.split(",", -1))))
        .toList();
  }

  public List<String> expiredTokenIds(Instant now) {
    return sql.list(String.class, "SELECT id FROM api_token WHERE expires_at <= ?", now);
  }

  /**
   * The tokens that version 0.2.0 kept when it disabled the administrator who had issued them. A
   * token's row does not name its issuer, so its command is found by its time.
   */
  public List<String> tokenIdsOfDisabledIssuers() {
    return sql.list(
        String.class,
        """
        SELECT t.id FROM api_token t JOIN (
          SELECT c.time FROM command_log c LEFT JOIN user_state d ON d.user_id = c.actor
          WHERE c.vault_id = ? GROUP BY c.time
          HAVING MIN(CASE WHEN d.disabled_at >= c.time THEN 1 ELSE 0 END) = 1
        ) ended ON ended.time = t.created_at
        """,
        Reserved.DIRECTORY);
  }

  public boolean hasVault(String id) {
    return sql.number("SELECT COUNT(*) FROM vault WHERE id = ?", id) > 0;
  }

  public List<String> vaultIds() {
    return sql.list(String.class, "SELECT id FROM vault ORDER BY id");
  }

  /** Everyone is a member of the system vault, with a row of their own or without. */
  public List<Membership> memberships(String userId) {
    return sql.list(
        Membership.class,
        """
        SELECT v.id, v.slug, v.name, v.type, v.color, COALESCE(m.role, 'member'), COALESCE(m.is_enabled, 1),
               COALESCE(m.created_at, v.created_at)
        FROM (SELECT vault_id AS id FROM vault_member WHERE user_id = ? UNION SELECT ?) mine
        JOIN vault v ON v.id = mine.id
        LEFT JOIN vault_member m ON m.user_id = ? AND m.vault_id = v.id
        ORDER BY v.slug
        """,
        userId,
        Reserved.SYSTEM_VAULT,
        userId);
  }

  public List<Member> members(String vaultId) {
    return sql.list(
        Member.class,
        """
        SELECT u.id, u.name, u.email, m.role, m.is_enabled, m.created_at, m.updated_at
        FROM vault_member m JOIN app_user u ON u.id = m.user_id WHERE m.vault_id = ? ORDER BY u.name
        """,
        vaultId);
  }
}

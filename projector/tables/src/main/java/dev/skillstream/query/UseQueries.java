package dev.skillstream.query;

import dev.skillstream.wire.Reserved;
import java.util.Collection;
import java.util.List;

/** Which vault uses which, now or at the tables' moment. Callers decide who may see it. */
public record UseQueries(Tables tables) {
  private static final String PERIODS =
      "SELECT vault_id, used_vault_id, used_slug, began_at FROM use_period ";

  /** One vault's use of another. */
  public record Use(String vaultId, String usedVaultId, String usedSlug, String since) {}

  /** A vault by name. Every personal vault has the same slug, so its name tells whose it is. */
  public record VaultName(String id, String slug, String name, String type) {}

  /** In the order of use. */
  public List<Use> of(String vaultId) {
    return current("vault_id = ?", vaultId, "sequence");
  }

  /** By the id of the using vault. */
  public List<Use> usersOf(String usedVaultId) {
    return current("used_vault_id = ?", usedVaultId, "vault_id");
  }

  /** The vaults whose last use by this one has ended or lapsed. Of the present. */
  public List<String> formerlyUsed(String vaultId) {
    return tables
        .sql()
        .list(
            String.class,
            "SELECT used_vault_id FROM use_period WHERE vault_id = ? GROUP BY used_vault_id HAVING"
                + " COUNT(*) = COUNT(ended_at)",
            vaultId);
  }

  public boolean hasEverUsed(String vaultId) {
    return tables
            .sql()
            .first(
                String.class, "SELECT vault_id FROM use_period WHERE vault_id = ? LIMIT 1", vaultId)
        != null;
  }

  public List<VaultName> names(Collection<String> vaultIds) {
    return tables
        .sql()
        .list(
            VaultName.class,
            "SELECT id, slug, name, type FROM vault WHERE id IN (?*) ORDER BY slug, name, id",
            vaultIds);
  }

  /**
   * The uses that seem to have no manager left who can read the used vault. The decider has the
   * last word.
   */
  public List<Use> doubtful() {
    return tables
        .sql()
        .list(
            Use.class,
            PERIODS
                + """
                u WHERE ended_at IS NULL AND NOT EXISTS (
                  SELECT 1 FROM vault_member m WHERE m.vault_id = u.vault_id AND m.role <> 'member'
                    AND (u.used_vault_id = ? OR EXISTS (
                      SELECT 1 FROM vault_member r WHERE r.user_id = m.user_id AND r.vault_id = u.used_vault_id))
                    AND NOT EXISTS (SELECT 1 FROM user_state d WHERE d.user_id = m.user_id AND d.is_disabled = 1))
                """,
            Reserved.SYSTEM_VAULT);
  }

  private List<Use> current(String condition, String vaultId, String order) {
    Moment moment = tables.moment();
    if (moment == null) {
      return tables
          .sql()
          .list(
              Use.class,
              PERIODS + "WHERE " + condition + " AND ended_at IS NULL ORDER BY " + order,
              vaultId);
    }
    return tables
        .sql()
        .list(
            Use.class,
            PERIODS
                + "WHERE "
                + condition
                + """
                 AND CASE WHEN vault_id = ? THEN sequence <= ? AND (ended_at IS NULL OR ended_sequence > ?)
                          ELSE began_at <= ? AND (ended_at IS NULL OR ended_at > ?) END
                ORDER BY
                """
                + order,
            vaultId,
            moment.vaultId(),
            moment.sequence(),
            moment.sequence(),
            moment.time(),
            moment.time());
  }
}

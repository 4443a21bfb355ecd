package dev.skillstream.query;

import static java.util.Objects.requireNonNull;

import dev.skillstream.message.Commit;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.tables.Sql;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The git commits that commands came from. */
public record CommitQueries(Sql sql) {
  /** A commit, and the vault's command after which the vault was equal to it. */
  public record State(String vaultId, String commit, long sequence) {}

  private record Folder(String repository, String folder, long last, long lastComplete) {}

  public @Nullable Commit of(String vaultId, long sequence) {
    return sql.first(
        Commit.class,
        "SELECT commit_id, author, authored_at, subject FROM command_source WHERE vault_id = ? AND"
            + " sequence = ?",
        vaultId,
        sequence);
  }

  /** The commits that start with these hex digits, each once for each vault. */
  public List<State> startingWith(Collection<String> vaultIds, String prefix) {
    return sql.list(
        State.class,
        "SELECT vault_id, commit_id, MAX(sequence) FROM commit_state WHERE vault_id IN (?*) AND"
            + " commit_id >= ? AND commit_id < ? GROUP BY vault_id, commit_id LIMIT 10",
        vaultIds,
        prefix,
        prefix + "g");
  }

  /**
   * For each vault that follows a repository, its last commit of that author date or earlier; if
   * there is none, the moment before its first.
   */
  public List<State> authoredBy(Collection<String> vaultIds, Instant time) {
    return sql.list(
        State.class,
        "SELECT vault_id, '', COALESCE(MAX(CASE WHEN authored_at <= ? AND is_complete = 1 THEN"
            + " sequence END), MIN(sequence) - 1) FROM command_source WHERE vault_id IN (?*) GROUP"
            + " BY vault_id",
        time,
        vaultIds);
  }

  public List<ImportMessages.Followed> followedBy(String vaultId) {
    return sql
        .list(
            Folder.class,
            "SELECT repository, folder, MAX(sequence), MAX(sequence * is_complete) FROM"
                + " command_source WHERE vault_id = ? GROUP BY repository, folder ORDER BY 3 DESC",
            vaultId)
        .stream()
        .map(
            folder ->
                new ImportMessages.Followed(
                    folder.repository,
                    requireNonNull(
                        sql.first(
                            String.class,
                            "SELECT location FROM command_source WHERE vault_id = ? AND sequence ="
                                + " ?",
                            vaultId,
                            folder.last)),
                    folder.folder,
                    Optional.ofNullable(of(vaultId, folder.lastComplete))
                        .map(Commit::commit)
                        .orElse(null),
                    skillsOf(vaultId, folder)))
        .toList();
  }

  private List<ImportMessages.FollowedSkill> skillsOf(String vaultId, Folder folder) {
    return sql.list(
        ImportMessages.FollowedSkill.class,
        """
        SELECT v.skill_id, v.slug, CASE WHEN v.action = 'deleted' THEN 1 ELSE 0 END, v.version,
          (SELECT MAX(version) FROM skill_version n WHERE n.skill_id = v.skill_id)
        FROM (SELECT w.skill_id, MAX(w.version) AS version FROM command_source s
          JOIN skill_version w ON w.vault_id = s.vault_id AND w.sequence = s.sequence
          WHERE s.vault_id = ? AND s.repository = ? AND s.folder = ? GROUP BY w.skill_id) ours
        JOIN skill_version v ON v.skill_id = ours.skill_id AND v.version = ours.version
        ORDER BY v.sequence
        """,
        vaultId,
        folder.repository,
        folder.folder);
  }
}

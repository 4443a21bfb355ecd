package dev.skillstream.projection;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.tables.Sql;
import dev.skillstream.wire.Contents;
import java.security.MessageDigest;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Walks one table of two databases in key order, and reports the rows that differ. */
record TableDiff(String table, List<String> key) {
  static final List<TableDiff> ALL =
      List.of(
          of("command_log", "vault_id", "sequence"),
          of("command_source", "vault_id", "sequence"),
          of("command_purpose", "vault_id", "sequence"),
          of("commit_state", "vault_id", "commit_id", "sequence"),
          of("app_user", "id"),
          of("api_token", "id"),
          of("vault", "id"),
          of("vault_setting", "vault_id", "name"),
          of("vault_member", "user_id", "vault_id"),
          of("use_period", "vault_id", "sequence"),
          of("dropped_link", "vault_id", "link_id"),
          of("proposal", "id"),
          of("token_scope", "token_id"),
          of("token_limit", "token_id"),
          of("user_state", "user_id"),
          of("user_identity", "user_id", "id"),
          of("invitation", "id"),
          of("share", "id"),
          of("share_skill", "share_id", "skill_id"),
          of("access_log", "vault_id", "sequence", "ordinal"),
          of("content", "skill_id", "hash"),
          of("purge_log", "skill_id", "sequence", "hash"),
          of("purged_version", "skill_id", "version"),
          of("skill", "id"),
          of("skill_resource", "id"),
          of("skill_link", "source_skill_id", "id"),
          of("broken_mention", "source_skill_id", "source_id", "target_id"),
          of("skill_version", "skill_id", "version"),
          of("resource_version", "resource_id", "sequence"),
          of("link_change", "vault_id", "sequence", "event_index", "link_index"),
          of(
              "ended_link",
              "source_skill_id",
              "era",
              "ended_at",
              "sequence",
              "event_index",
              "link_index"));

  /** Hears of a row that differs. A null row is missing on that side. */
  interface Listener {
    void differs(
        @Nullable Object[] key,
        @Nullable Object @Nullable [] actual,
        @Nullable Object @Nullable [] expected);
  }

  private static TableDiff of(String table, String... key) {
    return new TableDiff(table, List.of(key));
  }

  /** Of all rows, in SQLite. It reads a row as one value, at a fraction of a comparison's cost. */
  String digest(Sql sql) {
    boolean blob = table.equals("content");
    String columns =
        blob
            ? "json_array(skill_id, hash, length(bytes)), bytes"
            : "json_array("
                + String.join(
                    ", ", sql.list(String.class, "SELECT name FROM pragma_table_info(?)", table))
                + ")";
    MessageDigest digest = Contents.newSha256();
    return sql.query(
        rows -> {
          while (rows.next()) {
            digest.update(rows.getBytes(1));
            if (blob) {
              digest.update(requireNonNullElse(rows.getBytes(2), new byte[0]));
            }
          }
          return HexFormat.of().formatHex(digest.digest());
        },
        inKeyOrder(columns));
  }

  private String inKeyOrder(String columns) {
    return "SELECT " + columns + " FROM " + table + " ORDER BY " + String.join(", ", key);
  }

  void compare(Sql actual, Sql expected, Listener listener) {
    // A table's key is its first columns.
    String all = inKeyOrder("*");
    actual.query(
        actualRows ->
            expected.query(
                expectedRows -> {
                  @Nullable Object[] have = next(actualRows);
                  @Nullable Object[] want = next(expectedRows);
                  while (have != null || want != null) {
                    int order = have == null ? 1 : want == null ? -1 : compareKeys(have, want);
                    if (order != 0 || !Arrays.deepEquals(have, want)) {
                      listener.differs(
                          Arrays.copyOf(requireNonNull(order > 0 ? want : have), key.size()),
                          order > 0 ? null : have,
                          order < 0 ? null : want);
                    }
                    have = order <= 0 ? next(actualRows) : have;
                    want = order >= 0 ? next(expectedRows) : want;
                  }
                  return true;
                },
                all),
        all);
  }

  @Nullable Object @Nullable [] find(Sql sql, @Nullable Object[] keyValues) {
    return sql.query(
            rows -> Optional.ofNullable(next(rows)),
            "SELECT * FROM " + table + whereKey(),
            keyValues)
        .orElse(null);
  }

  private String whereKey() {
    return " WHERE " + String.join(" = ? AND ", key) + " = ?";
  }

  /** Makes the row with this key as expected. */
  void mend(Sql sql, @Nullable Object[] keyValues, @Nullable Object @Nullable [] expected) {
    sql.update("DELETE FROM " + table + whereKey(), keyValues);
    if (expected != null) {
      sql.update(
          "INSERT INTO " + table + " VALUES (?" + ", ?".repeat(expected.length - 1) + ")",
          expected);
    }
  }

  private int compareKeys(@Nullable Object[] left, @Nullable Object[] right) {
    int order = 0;
    for (int i = 0; i < key.size() && order == 0; i++) {
      order =
          left[i] instanceof Long a && right[i] instanceof Long b
              ? a.compareTo(b)
              : String.valueOf(left[i]).compareTo(String.valueOf(right[i]));
    }
    return order;
  }

  private static @Nullable Object @Nullable [] next(ResultSet rows) throws SQLException {
    if (!rows.next()) {
      return null;
    }
    @Nullable Object[] row = new Object[rows.getMetaData().getColumnCount()];
    for (int i = 0; i < row.length; i++) {
      Object value = rows.getObject(i + 1);
      row[i] = value instanceof Integer small ? Long.valueOf(small) : value;
    }
    return row;
  }
}

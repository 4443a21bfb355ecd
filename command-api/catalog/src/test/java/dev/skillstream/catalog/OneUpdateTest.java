package dev.skillstream.catalog;

import static dev.skillstream.testbed.Person.mention;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skillstream.caller.Caller;
import dev.skillstream.json.Binder;
import dev.skillstream.message.Failure;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.outcome.Outcome;
import dev.skillstream.skill.SkillWrites;
import dev.skillstream.tables.Dialect;
import dev.skillstream.testbed.Http;
import dev.skillstream.value.Node;
import dev.skillstream.wire.Ids;
import dev.skillstream.wire.Nodes;
import dev.skillstream.write.Intent;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The update that docs/design.md follows, from the service to the link delta and the row. */
@ParameterizedClass
@EnumSource(Dialect.class)
class OneUpdateTest {
  @AutoClose private final InProcessStore store;
  private final SkillWrites writes;
  private final Caller author;
  private final String auth;
  private final String logs;
  private final Node api;

  OneUpdateTest(Dialect dialect) throws IOException, SQLException {
    store = new InProcessStore(dialect);
    writes = store.catalog().skillWrites();
    author = store.newCaller();
    auth = create("auth", "");
    logs = create("logs", "");
    api = Nodes.skill(author.user().personalVaultId(), create("api", mention(auth)));
  }

  @Test
  void theTablesShowAnUpdateWhenItReturnsAndItsRetryChangesNothing() throws SQLException {
    Intent once = new Intent(author, "key", "hash", false, null);
    Outcome first = writes.update(once, api, text(mention(logs)));
    assertThat(linkChanges()).containsExactly("added " + auth, "removed " + auth, "added " + logs);

    assertThat(writes.update(once, api, text(mention(logs)))).isEqualTo(first);
    assertThat(store.catalog().submissions().firstTry(once)).containsExactly(first);
    assertRefused(
        Failure.Kind.KEY_REUSED, new Intent(author, "key", "other", false, null), "Other");
    assertThat(linkChanges()).hasSize(3);
  }

  @Test
  void whatTheDeciderRefusesOrOnlyTriesLeavesNoRow() throws SQLException {
    assertRefused(Failure.Kind.FORBIDDEN, Intent.of(store.newCaller()), "Mine now");
    assertRefused(Failure.Kind.INVALID, Intent.of(author), mention(Ids.derive("nobody")));
    Outcome tried = writes.update(new Intent(author, null, null, true, null), api, text(""));
    assertThat(tried.getDeltas())
        .singleElement()
        .satisfies(delta -> assertThat(delta.getRemoved()).hasSize(1));
    assertThat(linkChanges()).containsExactly("added " + auth);
  }

  private void assertRefused(Failure.Kind kind, Intent intent, String markdown) {
    assertThatThrownBy(() -> writes.update(intent, api, text(markdown)))
        .isInstanceOfSatisfying(
            Failure.class, failure -> assertThat(failure.kind()).isEqualTo(kind));
  }

  private String create(String slug, String markdown) {
    JsonNode skill =
        Http.object("slug", slug, "name", slug, "description", "d", "skillMarkdown", markdown);
    return writes
        .create(Intent.of(author), Binder.bind(skill, NewSkill.class, Binder.Mode.STRICT))
        .getIds()
        .get(0);
  }

  private static SkillPatch text(String markdown) {
    return Binder.bind(
        Http.object("skillMarkdown", markdown), SkillPatch.class, Binder.Mode.STRICT);
  }

  private List<String> linkChanges() throws SQLException {
    List<String> changes = new ArrayList<>();
    try (Connection connection = store.connect();
        Statement sql = connection.createStatement();
        ResultSet rows =
            sql.executeQuery(
                "SELECT action, target_id FROM link_change ORDER BY sequence, action DESC")) {
      while (rows.next()) {
        changes.add(rows.getString(1) + " " + rows.getString(2));
      }
    }
    return changes;
  }
}

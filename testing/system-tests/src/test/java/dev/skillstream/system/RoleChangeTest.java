package dev.skillstream.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliUser;
import dev.skillstream.testbed.Http;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The routes of {@link AccessTableTest} follow a caller's present role, with the same token. */
class RoleChangeTest {
  private static final int ADMIN = 3;
  private static final int MEMBER = 4;
  private static final int OUTSIDER = 5;

  @ParameterizedTest
  @EnumSource(Backend.class)
  void aChangeOfRoleCountsAtOnce(Backend backend) {
    CliUser owner = backend.newUser();
    CliUser mover = backend.newUser();
    String vault = owner.newVault();
    String skill =
        owner.skill(
            "shared",
            "",
            "vaultId",
            vault,
            "resources",
            List.of(Http.object("path", "a.md", "content", "")));
    String proposal =
        owner
            .http()
            .rest("PATCH", "/skills/" + skill + "?propose=true", Http.object("description", "New"))
            .ok()
            .path("proposalId")
            .asText();
    UnaryOperator<String> fill =
        text ->
            text.replace("{vault}", vault)
                .replace("{skill}", skill)
                .replace("{proposal}", proposal)
                .replace("{resource}", "a.md")
                .replace("{unique}", "name");
    List<String[]> rows =
        AccessTable.REST
            .lines()
            .map(row -> row.split(" +", 8))
            .filter(
                cells ->
                    cells[0].matches("GET|PATCH")
                        && cells[ADMIN].startsWith("2")
                        && cells[OUTSIDER].equals("404")
                        && !cells[1].matches("/(link-deltas|graph-changes).*"))
            .toList();
    assertThat(rows).hasSizeGreaterThan(20);
    for (int column : List.of(ADMIN, MEMBER, OUTSIDER, ADMIN)) {
      if (column == OUTSIDER) {
        owner.cli("vault", "remove-member", vault, mover.name()).ok();
      } else {
        owner.admit(mover, vault, column == ADMIN ? "admin" : "member");
        mover.enable(vault);
      }
      rows.forEach(
          cells ->
              assertThat(
                      mover
                          .http()
                          .rest(
                              cells[0],
                              fill.apply(cells[1]),
                              cells.length > 7 ? fill.apply(cells[7]) : null)
                          .status())
                  .as("%s, column %d", cells[1], column)
                  .hasToString(cells[column]));
    }
  }
}

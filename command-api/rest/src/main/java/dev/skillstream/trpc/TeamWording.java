package dev.skillstream.trpc;

import dev.skillstream.message.Failure;
import java.util.Map;

/** Refusals about vaults and members, in the words that the web app of Better Skills shows. */
final class TeamWording {
  private static final Map<String, String> THEIRS =
      Map.of(
          "Only enterprise vaults have members to manage",
              "This operation is only allowed for enterprise vaults",
          "Only the owner and admins can manage members", "Owner or admin role required",
          "Member not found", "Vault membership not found",
          "User not found", "Vault membership not found");

  private TeamWording() {}

  static Failure of(Failure failure, String procedure) {
    String ours = failure.getMessage();
    if (!procedure.startsWith("vaults.")) {
      return failure;
    } else if (procedure.equals(TeamProcedures.CREATE)
        && failure.details().stream().anyMatch(detail -> "slug".equals(detail.field()))) {
      return new Failure(
          Failure.Kind.INVALID,
          failure.kind() == Failure.Kind.CONFLICT
              ? "Vault slug already exists"
              : ours.contains("reserved") ? "Vault " + ours : "Invalid enterprise vault slug");
    } else if (ours.startsWith("A vault keeps its one owner")) {
      return new Failure(
          failure.kind(),
          procedure.endsWith("remove")
              ? "Owner cannot be removed"
              : "Owner role cannot be changed");
    }
    return THEIRS.containsKey(ours) ? new Failure(failure.kind(), THEIRS.get(ours)) : failure;
  }
}

package dev.skillstream.transfer;

import dev.skillstream.git.Repository;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.report.Stop;
import dev.skillstream.report.Wording;
import dev.skillstream.screening.Screen;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.wire.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The vault that a folder's commits go to, with its record of how far it has got. */
final class Destination {
  private final SkillStore store;
  private final String vault;
  private final ImportMessages.Followed followed;
  private final boolean dryRun;
  private final Supplier<List<ImportMessages.Followed>> records;
  private final List<String> passed = new ArrayList<>();
  private @Nullable String reached;

  /** Another import has written to the vault since this one read it. */
  static final class Overtaken extends Stop {
    private static final long serialVersionUID = 1;

    Overtaken() {
      super("another import keeps changing this vault; run this one again");
    }

    @Override
    public boolean isStale() {
      return true;
    }
  }

  /** {@code records} asks the vault which repositories it follows. */
  Destination(
      SkillStore store,
      String vault,
      ImportMessages.Followed followed,
      boolean dryRun,
      Supplier<List<ImportMessages.Followed>> records) {
    this.store = store;
    this.vault = vault;
    this.followed = followed;
    this.dryRun = dryRun;
    this.records = records;
    reached = followed.commit();
  }

  boolean isDryRun() {
    return dryRun;
  }

  /** The last commit that the vault has on record. */
  @Nullable String reached() {
    return reached;
  }

  /** {@code complete} says whether the commit ends with this command. */
  Map<String, SkillDigest> send(JointUpload upload, Repository.Revision commit, boolean complete) {
    Map<String, SkillDigest> written =
        upload.send(
            store,
            vault,
            new ImportMessages.NewCommit(
                followed.repository(),
                followed.location(),
                followed.folder(),
                commit.id(),
                cut(commit.author()),
                commit.authoredAt(),
                cut(commit.subject()),
                List.copyOf(passed),
                complete,
                reached),
            false);
    passed.clear();
    reached = complete ? commit.id() : reached;
    return written;
  }

  /** A commit that changes no skill goes along with the next command, or in one of its own. */
  void pass(Repository.Revision commit, boolean last) {
    if (last || passed.size() == Limits.PASSED_COMMITS) {
      send(new JointUpload(List.of()), commit, true);
    } else {
      passed.add(commit.id());
    }
  }

  void probe(JointUpload upload) {
    upload.send(store, vault, null, true);
  }

  /** Throws unless a refusal can be put down to what was sent. */
  void requireToBlameASkill(Stop refused) {
    if (refused.wouldHitEverySkill() || refused.isPassing() || refused.isStale()) {
      throw refused;
    } else if (isOvertaken()) {
      throw new Overtaken();
    }
  }

  /** Whether another import has moved the vault on. It may have deleted what this one asks for. */
  boolean isOvertaken() {
    return records.get().stream()
        .anyMatch(one -> Course.isSame(one, followed) && !Objects.equals(one.commit(), reached));
  }

  /** No one can mend an old commit's message, and a vault that refused it would be stuck there. */
  private static String cut(String text) {
    return Wording.cut(Screen.masked(text), Limits.NAME_LENGTH).replace('\0', ' ');
  }
}

package dev.skillstream.transfer;

import dev.skillstream.git.Checkout;
import dev.skillstream.git.Repository;
import dev.skillstream.git.Stretch;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillView;
import dev.skillstream.report.Reporter;
import dev.skillstream.report.Stop;
import dev.skillstream.report.Wording;
import dev.skillstream.stored.SkillStore;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/**
 * Writes what was edited in the store into the work tree of the repository that the vault follows,
 * and nothing else. It stages and commits nothing.
 */
public record GitExporter(
    SkillStore store, Reporter reporter, String vault, Repository repository) {
  /** How far back to look for the last version that git has caught up with. */
  private static final int VERSIONS = 50;

  /** {@code followed} are the repositories that the vault follows. */
  public Tally run(List<ImportMessages.Followed> followed) throws IOException {
    String tip = repository.require("HEAD");
    Course course = new Course(repository, tip, followed);
    ImportMessages.Followed ours = course.last().followed();
    if (course.reached() == null && ours.skills().isEmpty()) {
      throw new Stop("the vault does not follow this folder; see `skillstream import --git`");
    }
    Repository folder = repository.at(ours.folder());
    String known = ours.commit() != null && repository.holds(ours.commit()) ? ours.commit() : null;
    List<String> commits = Stream.concat(Stream.ofNullable(known), Stream.of(tip)).toList();
    Planner planner = new Planner(store, store.digests(vault), ours.skills());
    Tally tally = new Tally(reporter);
    try (Checkout checkout =
        new Checkout(folder, new Stretch(folder, commits, tip).prepare(), note -> {})) {
      CommitReader reader =
          new CommitReader(store, new CommitTree(folder, checkout, note -> {}), planner);
      if (known != null) {
        reader.resumeAt(known);
      }
      reader.read(tip);
      for (Tracked skill : planner.held()) {
        if (skill.source != null || (skill.stored != null && skill.owned)) {
          tally.attempt(
              skill.source == null ? skill.slug : skill.source.name,
              skill,
              one -> export(reader, checkout, one, tally));
        }
      }
    }
    long others = planner.withoutFolder().filter(skill -> !skill.owned).count();
    if (others > 0) {
      reporter.remark(
          "note",
          "the vault has "
              + Wording.count(others, "skill")
              + " that did not come from this folder; `skillstream clone` writes one");
    }
    return tally;
  }

  private void export(CommitReader reader, Checkout checkout, Tracked skill, Tally tally)
      throws IOException {
    Source source = skill.source;
    if (source == null) {
      throw new Stop("git has deleted the skill, so its edit has no place to go");
    }
    SkillDigest stored = skill.stored;
    SkillView base = baseOf(reader, source, skill);
    SkillView now = stored == null ? null : store.version(skill.id, stored.version());
    StoreEdit edit = StoreEdit.between(store, base, now, source, reader.planner().sources.values());
    boolean written = new WorkTreePatch(repository, checkout.top(), source.folder).apply(edit);
    if (stored != null && !stored.slug().equals(skill.slug)) {
      reporter.remark(
          "note",
          source.name
              + " is "
              + stored.slug()
              + " in the store; "
              + (Slugs.ownSlugOf(stored.item()).equals(stored.slug())
                  ? "`git mv` gives its folder that name too"
                  : "add `slug: " + stored.slug() + "` to its frontmatter"));
    }
    tally.record(
        source.name, !written ? "unchanged" : stored == null ? "deleted" : "exported", skill.id);
  }

  /** An earlier edit that git has made too left no version of its own, and is not written again. */
  private static SkillView baseOf(CommitReader reader, Source source, Tracked skill)
      throws IOException {
    int latest = skill.stored == null ? 0 : skill.stored.version();
    int version = latest - 1;
    while (version > skill.mirrored && !reader.holds(source, skill, version)) {
      version = latest - version < VERSIONS ? version - 1 : skill.mirrored;
    }
    SkillView base = skill.version(Math.max(version, skill.mirrored));
    if (base == null) {
      throw new Stop(
          "no version in the store is known to be the folder's, so what was edited cannot be told");
    }
    return base;
  }
}

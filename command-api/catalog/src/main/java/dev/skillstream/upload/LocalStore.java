package dev.skillstream.upload;

import dev.skillstream.caller.Caller;
import dev.skillstream.history.History;
import dev.skillstream.link.Impacts;
import dev.skillstream.message.Failure;
import dev.skillstream.message.Impact;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.Page;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillView;
import dev.skillstream.read.Reading;
import dev.skillstream.read.Reads;
import dev.skillstream.report.Stop;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.Items;
import dev.skillstream.skill.JointWrites;
import dev.skillstream.skill.SkillLists;
import dev.skillstream.skill.SkillViews;
import dev.skillstream.stored.Refusals;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.write.Intent;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A store's skills, from within its own process. Each call counts as a request of its own. With an
 * intent that proposes, it takes one write.
 */
public record LocalStore(Reads reads, JointWrites jointWrites, Intent intent)
    implements SkillStore {
  @Override
  public List<SkillDigest> digests(String vault) {
    return everyPage((reading, cursor) -> new SkillLists(reading).digests(vault, cursor, 500));
  }

  @Override
  public Impact impactOf(String id) {
    return call(() -> Impacts.of(reads, caller(), id, null));
  }

  @Override
  public List<SkillView.Listed> list(String vault, @Nullable Instant at) {
    return everyPage(
        (reading, cursor) ->
            new SkillLists(reading.atTime(at))
                .list(vault, cursor, 500, null)
                .mapEach(skill -> Items.listed(skill, caller())));
  }

  @Override
  public SkillView get(String id, @Nullable Instant at, boolean content) {
    return call(
        () ->
            SkillViews.of(
                reads.read(
                    caller(),
                    now ->
                        Document.load(
                            now.atTime(at), now.atTime(at).skill(id, null), resource -> content))));
  }

  @Override
  public SkillView version(String id, int version) {
    return SkillViews.of(
        read(
            now -> {
              Reading then = History.at(now, now.lastVersion(id, null).skillId(), version);
              return Document.load(then, then.skill(id, null), resource -> true);
            }));
  }

  @Override
  public boolean hasImported(String vault, String commit) {
    return !read(reading -> reading.tables().commits().startingWith(caller().scope(vault), commit))
        .isEmpty();
  }

  @Override
  public @Nullable SkillView find(String vault, String slug) {
    return read(reading -> reading.tables().skills().bySlug(caller().scope(vault), slug)).stream()
        .findAny()
        .map(skill -> get(skill.id(), null, false))
        .orElse(null);
  }

  @Override
  public List<SkillDigest> writeTogether(
      String vault, ImportMessages.Import writes, boolean dryRun) {
    return call(() -> jointWrites.runAndRead(intent(dryRun), caller().vault(vault).id(), writes));
  }

  @Override
  public byte[] bytes(SkillView skill, String resourceId) {
    String hash =
        skill.resources().stream()
            .filter(file -> file.id().equals(resourceId))
            .findAny()
            .orElseThrow()
            .hash();
    return read(reading -> reading.content(reading.lastVersion(skill.id(), null).skillId(), hash));
  }

  private <T> List<T> everyPage(BiFunction<Reading, @Nullable String, Page<T>> pageAfter) {
    List<T> items = new ArrayList<>();
    String cursor = null;
    do {
      String after = cursor;
      Page<T> page = read(reading -> pageAfter.apply(reading, after));
      items.addAll(page.items());
      cursor = page.nextCursor();
    } while (cursor != null);
    return items;
  }

  private <T> T read(Function<Reading, T> queries) {
    return call(() -> reads.read(caller(), queries));
  }

  private Intent intent(boolean dryRun) {
    return new Intent(caller(), intent.key(), null, dryRun, null, false, intent.proposal());
  }

  private Caller caller() {
    return intent.caller();
  }

  private <T> T call(Supplier<T> request) {
    try {
      return request.get();
    } catch (Failure failure) {
      throw new Stop(
          failure.getMessage(), failure.details().stream().map(Refusals::finding).toList(), 1);
    } finally {
      reads.budget().release();
    }
  }
}

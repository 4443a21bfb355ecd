package dev.skillstream.upload;

import dev.skillstream.api.Caller;
import dev.skillstream.api.Intent;
import dev.skillstream.api.Store;
import dev.skillstream.message.Effect;
import dev.skillstream.message.Failure;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.Page;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.message.SkillView;
import dev.skillstream.query.Skill;
import dev.skillstream.skill.Catalogue;
import dev.skillstream.skill.Document;
import dev.skillstream.skill.Items;
import dev.skillstream.skill.SkillViews;
import dev.skillstream.skill.SkillWrites;
import dev.skillstream.terminal.Stop;
import dev.skillstream.transfer.Refusals;
import dev.skillstream.transfer.SkillStore;
import dev.skillstream.value.Node;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A store's skills, from within its own process. Each call counts as a request of its own. */
public record LocalStore(Store store, Caller caller) implements SkillStore {
  @Override
  public List<SkillView.Listed> list(String vault, @Nullable Instant at) {
    List<SkillView.Listed> skills = new ArrayList<>();
    String cursor = null;
    do {
      String after = cursor;
      Page<Skill> page =
          call(
              () ->
                  store.read(
                      caller,
                      reading -> new Catalogue(reading.atTime(at)).list(vault, after, 500, null)));
      page.items().forEach(skill -> skills.add(Items.listed(skill, caller)));
      cursor = page.nextCursor();
    } while (cursor != null);
    return skills;
  }

  @Override
  public SkillView get(String id, @Nullable Instant at, boolean content) {
    return call(
        () ->
            SkillViews.of(
                store.read(
                    caller,
                    now ->
                        Document.load(
                            now.atTime(at), now.atTime(at).skill(id, null), resource -> content))));
  }

  @Override
  public @Nullable SkillView find(String vault, String slug) {
    return call(
            () ->
                store.read(
                    caller, reading -> reading.tables().skills().bySlug(caller.scope(vault), slug)))
        .stream()
        .findAny()
        .map(skill -> get(skill.id(), null, false))
        .orElse(null);
  }

  @Override
  public List<String> writeTogether(String vault, List<JointWrite> writes) {
    return call(() -> writes().together(Intent.of(caller), caller.vault(vault).id(), writes));
  }

  @Override
  public byte[] bytes(SkillView skill, String resourceId) {
    String hash =
        skill.resources().stream()
            .filter(file -> file.id().equals(resourceId))
            .findAny()
            .orElseThrow()
            .hash();
    return call(
        () ->
            store.read(
                caller,
                reading -> reading.content(reading.lastVersion(skill.id(), null).skillId(), hash)));
  }

  @Override
  public SkillView create(NewSkill skill) {
    return call(
        () -> writes().result(caller, writes().create(Intent.of(caller), skill), SkillViews::of));
  }

  @Override
  public Effect tryCreate(NewSkill skill) {
    return call(
        () -> new SkillWrites(store).effect(caller, writes().create(intent(true, null), skill)));
  }

  @Override
  public SkillView update(String id, SkillPatch patch, @Nullable Integer version) {
    return call(
        () ->
            writes()
                .result(
                    caller,
                    writes().update(intent(false, version), nodeOf(id), patch),
                    SkillViews::of));
  }

  @Override
  public Effect tryUpdate(String id, SkillPatch patch, @Nullable Integer version) {
    return call(
        () ->
            new SkillWrites(store)
                .effect(caller, writes().update(intent(true, version), nodeOf(id), patch)));
  }

  @Override
  public Effect delete(String id, boolean dryRun) {
    return call(
        () ->
            new SkillWrites(store)
                .effect(caller, writes().delete(intent(dryRun, null), nodeOf(id))));
  }

  private SkillWrites writes() {
    return new SkillWrites(store);
  }

  private Intent intent(boolean dryRun, @Nullable Integer version) {
    return new Intent(caller, null, null, dryRun, version);
  }

  private Node nodeOf(String id) {
    return store.read(caller, reading -> reading.lastVersion(id, null).node());
  }

  private <T> T call(Supplier<T> request) {
    try {
      return request.get();
    } catch (Failure failure) {
      throw new Stop(
          failure.getMessage(), failure.details().stream().map(Refusals::finding).toList(), 1);
    } finally {
      store.budget().release();
    }
  }
}

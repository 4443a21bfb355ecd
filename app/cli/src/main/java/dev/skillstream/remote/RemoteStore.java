package dev.skillstream.remote;

import dev.skillstream.message.Effect;
import dev.skillstream.message.Impact;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.LinkView;
import dev.skillstream.message.NamedReference;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.message.SkillView;
import dev.skillstream.message.TimeInput;
import dev.skillstream.message.WriteQuery;
import dev.skillstream.stored.SkillStore;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A store's skills, over REST. */
public record RemoteStore(Api api) implements SkillStore {
  @Override
  public List<SkillView.Listed> list(String vault, @Nullable Instant at) {
    return api.all(
        Address.of("skills").with(new SkillMessages.ListQuery(vault, null, at, null, null)),
        SkillView.Listed.class);
  }

  @Override
  public SkillView get(String id, @Nullable Instant at, boolean content) {
    return api.get(
        Address.of("skills", id).with(new SkillMessages.GetQuery(null, null, at, content)),
        SkillView.class);
  }

  @Override
  public SkillView version(String id, int version) {
    return api.get(
        Address.of("skills", id).with(new SkillMessages.GetQuery(null, version, null, true)),
        SkillView.class);
  }

  @Override
  public boolean hasImported(String vault, String commit) {
    try {
      api.get(
          Address.of("moment").with("at", TimeInput.GIT + commit).with("vault", vault),
          ImportMessages.ResolvedMoment.class);
      return true;
    } catch (Refused refused) {
      if (refused.status() != 404) {
        throw refused;
      }
      return false;
    }
  }

  @Override
  public @Nullable SkillView find(String vault, String slug) {
    try {
      return api.get(
          Address.skill(slug, vault).with(SkillMessages.GetQuery.OUTLINE), SkillView.class);
    } catch (Refused refused) {
      if (refused.status() != 404) {
        throw refused;
      }
      return null;
    }
  }

  @Override
  public List<SkillDigest> digests(String vault) {
    return api.all(Address.of("vaults", vault, "digests"), SkillDigest.class);
  }

  @Override
  public List<SkillDigest> writeTogether(
      String vault, ImportMessages.Import writes, boolean dryRun) {
    return api.postForItems(
        Address.of("vaults", vault, "import").with("dryRun", dryRun), writes, SkillDigest.class);
  }

  @Override
  public Impact impactOf(String id) {
    return api.get(Address.of("skills", id, "references"), Impact.class);
  }

  /** Where other skills name this one. */
  public List<NamedReference> namedReferencesTo(String id) {
    return api
        .all(Address.of("skills", id, "backlinks").with("named", true), LinkView.class)
        .stream()
        .flatMap(link -> Stream.ofNullable(link.named()))
        .sorted(Comparator.comparing(NamedReference::sourceSlug))
        .toList();
  }

  @Override
  public byte[] bytes(SkillView skill, String resourceId) {
    return api.bytes(
        "GET",
        Address.of("skills", skill.id(), "resources", resourceId)
            .with(new SkillMessages.GetQuery(null, skill.version(), null, null)),
        null,
        Map.of());
  }

  /** The folders of repositories that a vault follows. */
  public List<ImportMessages.Followed> followedBy(String vault) {
    return api.items(Address.of("vaults", vault, "repositories"), ImportMessages.Followed.class);
  }

  public SkillView create(NewSkill skill) {
    return api.post(Address.of("skills"), skill, SkillView.class);
  }

  public Effect tryCreate(NewSkill skill) {
    return api.post(
        Address.of("skills").with(new SkillMessages.CreateQuery(true)), skill, Effect.class);
  }

  /** With a {@code version}, it is refused unless the skill is still at that one. */
  public SkillView update(String id, SkillPatch patch, @Nullable Integer version) {
    return api.send("PATCH", Address.of("skills", id), patch, ifMatch(version), SkillView.class);
  }

  public Effect tryUpdate(String id, SkillPatch patch, @Nullable Integer version) {
    return api.send(
        "PATCH",
        Address.of("skills", id).with(WriteQuery.DRY_RUN),
        patch,
        ifMatch(version),
        Effect.class);
  }

  public Effect delete(String id, boolean dryRun) {
    return api.send(
        "DELETE",
        Address.of("skills", id).with(new WriteQuery(null, dryRun)),
        null,
        Map.of(),
        Effect.class);
  }

  private static Map<String, String> ifMatch(@Nullable Integer version) {
    return version == null ? Map.of() : Map.of("If-Match", "\"" + version + "\"");
  }
}

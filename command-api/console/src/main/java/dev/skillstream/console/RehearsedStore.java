package dev.skillstream.console;

import dev.skillstream.message.Impact;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillView;
import dev.skillstream.stored.SkillStore;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A store that keeps an import to the versions which it first saw. While it rehearses, it only
 * notes the writes. Afterwards it sends them, and a skill that has changed since is left as it is.
 */
final class RehearsedStore implements SkillStore {
  private final SkillStore store;
  private final List<SkillDigest> seen;
  private final @Nullable Consumer<List<JointWrite>> rehearsal;

  RehearsedStore(
      SkillStore store, List<SkillDigest> seen, @Nullable Consumer<List<JointWrite>> rehearsal) {
    this.store = store;
    this.seen = seen;
    this.rehearsal = rehearsal;
  }

  @Override
  public List<SkillDigest> digests(String vault) {
    return seen;
  }

  @Override
  public List<SkillDigest> writeTogether(
      String vault, ImportMessages.Import writes, boolean dryRun) {
    if (rehearsal == null) {
      return store.writeTogether(vault, writes, dryRun);
    }
    rehearsal.accept(writes.writes());
    return List.of();
  }

  @Override
  public List<SkillView.Listed> list(String vault, @Nullable Instant at) {
    return store.list(vault, at);
  }

  @Override
  public SkillView get(String id, @Nullable Instant at, boolean content) {
    return store.get(id, at, content);
  }

  @Override
  public SkillView version(String id, int version) {
    return store.version(id, version);
  }

  @Override
  public boolean hasImported(String vault, String commit) {
    return store.hasImported(vault, commit);
  }

  @Override
  public @Nullable SkillView find(String vault, String slug) {
    return store.find(vault, slug);
  }

  @Override
  public Impact impactOf(String id) {
    return store.impactOf(id);
  }

  @Override
  public byte[] bytes(SkillView skill, String resourceId) {
    return store.bytes(skill, resourceId);
  }
}

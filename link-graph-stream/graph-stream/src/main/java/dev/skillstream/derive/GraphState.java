package dev.skillstream.derive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skillstream.graph.DeprecatedSkill;
import dev.skillstream.graph.UsedVault;
import dev.skillstream.naming.Meaning;
import dev.skillstream.naming.NameTable;
import dev.skillstream.naming.Scopes;
import dev.skillstream.streams.Entries;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One vault's part of the store. It holds no text but slugs, paths and dangling names: other names
 * are hashed, and content is read from the log when it is needed.
 */
final class GraphState {
  /** The keys of all skills and heads start with this. */
  static final String SKILLS = "s/";

  /** Stands for all scopes together. A vault without plugins has no entry for it. */
  static final String ANYWHERE = "*";

  private static final int PART = 256 * Limits.KIB;
  private static final byte[] NOTHING = new byte[0];
  private static final ObjectMapper JSON = new ObjectMapper();

  final String vaultId;
  private final Entries entries;

  /** The last command, and how many records of graph-changes it has. */
  record Head(long sequence, String commandId, long time, int changes) {}

  /**
   * A skill.
   *
   * @param names the hashes of its slug and then of its other names
   * @param text a hash of SKILL.md with its frontmatter
   * @param ignored a hash of the names that its author has overruled
   * @param offset where the log has the event that wrote it
   * @param plugin as {@link #scopeOf} gives it; null if it has none
   * @param replacedBy null unless it is deprecated; empty if it names no replacement
   */
  record Skill(
      String slug,
      int version,
      List<String> names,
      String text,
      String ignored,
      boolean hasFiles,
      Scan scan,
      long offset,
      @Nullable String plugin,
      @Nullable String replacedBy) {
    @Nullable DeprecatedSkill deprecated(String id) {
      return replacedBy == null
          ? null
          : new DeprecatedSkill(id, replacedBy.isEmpty() ? null : replacedBy);
    }

    String scope() {
      return requireNonNullElse(plugin, Scopes.NO_PLUGIN);
    }
  }

  /** A resource. {@code scan} is null if it is not searched for names. */
  record File(
      String path, String hash, long size, boolean binary, int version, @Nullable Scan scan) {
    File with(@Nullable Scan next) {
      return new File(path, hash, size, binary, version, next);
    }
  }

  /** How many names a text has, and how many of them were within the limit of its skill. */
  record Scan(int found, int kept) {}

  GraphState(Entries entries, String vaultId) {
    this.entries = entries;
    this.vaultId = vaultId;
  }

  static String hash(String text) {
    return Contents.hash(text.getBytes(UTF_8)).substring(0, 24);
  }

  /** The hash of a plugin's name with its colon; null if there is no plugin. */
  static @Nullable String scopeOf(@Nullable String plugin) {
    return plugin == null || plugin.equals(Scopes.NO_PLUGIN) ? null : hash(plugin + ":");
  }

  @Nullable Head head() {
    return get(SKILLS + vaultId + "/", Head.class);
  }

  void setHead(Head head) {
    put(SKILLS + vaultId + "/", head);
  }

  /** The vaults that this one uses, in order. */
  List<UsedVault> uses() {
    String[][] stored = get(key("v", "", ""), String[][].class);
    return stored == null
        ? List.of()
        : Stream.of(stored).map(use -> new UsedVault(use[0], use[1])).toList();
  }

  void setUses(List<UsedVault> uses) {
    put(
        key("v", "", ""),
        uses.isEmpty()
            ? null
            : uses.stream().map(use -> List.of(use.getVaultId(), use.getSlug())).toList());
  }

  @Nullable Skill skill(String id) {
    return get(SKILLS + vaultId + "/" + id, Skill.class);
  }

  void setSkill(String id, Skill skill) {
    put(SKILLS + vaultId + "/" + id, skill);
  }

  void removeSkill(String id, String slug) {
    put(SKILLS + vaultId + "/" + id, null);
    put(key("d", id, ""), slug);
  }

  /** The slug of a skill, also of a deleted one. */
  String lastSlug(String id) {
    Skill skill = skill(id);
    return skill != null
        ? skill.slug()
        : requireNonNullElse(get(key("d", id, ""), String.class), "");
  }

  @Nullable File file(String skillId, String id) {
    return get(key("f", skillId, id), File.class);
  }

  void setFile(String skillId, String id, @Nullable File file) {
    put(key("f", skillId, id), file);
  }

  /** By id. */
  Map<String, File> files(String skillId) {
    Map<String, File> files = new TreeMap<>();
    forEachUnder(
        key("f", skillId, ""),
        (id, value) -> {
          files.put(id, parse(value, File.class));
          return true;
        });
    return files;
  }

  /**
   * What a node refers to. A large value is kept in parts, so that no changelog record is large.
   */
  References references(String nodeId, String skillId) {
    List<ByteBuffer> parts = new ArrayList<>();
    for (byte[] part = entries.get(key("r", nodeId, "0")); part != null; ) {
      parts.add(ByteBuffer.wrap(part));
      part =
          part.length < PART ? null : entries.get(key("r", nodeId, Integer.toString(parts.size())));
    }
    return parts.isEmpty()
        ? References.none(skillId)
        : parse(Contents.join(parts), References.class);
  }

  /** Also keeps the index of which nodes use which names. */
  void replaceReferences(String nodeId, References before, References after) {
    byte[] value = after.isEmpty() ? NOTHING : write(after);
    for (int part = 0; ; part++) {
      String key = key("r", nodeId, Integer.toString(part));
      int from = part * PART;
      byte[] old = entries.get(key);
      if (from < value.length) {
        entries.put(key, Arrays.copyOfRange(value, from, Math.min(value.length, from + PART)));
      } else if (old != null) {
        entries.put(key, null);
      }
      if (from + PART >= value.length && (old == null || old.length < PART)) {
        break;
      }
    }
    Set<String> had = before.skillNames();
    Set<String> has = after.skillNames();
    had.stream()
        .filter(name -> !has.contains(name))
        .forEach(name -> entries.put(key("u", name, nodeId), null));
    has.stream()
        .filter(name -> !had.contains(name))
        .forEach(name -> entries.put(key("u", name, nodeId), new byte[1]));
  }

  /** Adds the nodes whose texts use a name. */
  void addUsers(String name, Set<String> nodeIds) {
    forEachUnder(
        key("u", name, ""),
        (id, value) -> {
          nodeIds.add(id);
          return true;
        });
  }

  /** Notes that a skill has a name among the skills of a scope, or that it no longer has it. */
  void claim(String skillId, String scope, String name, boolean isSlug, boolean has) {
    entries.put(key("o", name + scope, (isSlug ? "0" : "1") + skillId), has ? new byte[1] : null);
  }

  /** What a name means in one scope, or with {@link #ANYWHERE} if a plugin has it. */
  Meaning<String> meaning(String scope, String name) {
    return meaningIn(entries.get(meaningKey(scope, name)));
  }

  /**
   * Works out a {@link #meaning} from the claims. A slug sorts first, and two claims are enough to
   * tell.
   */
  Meaning<String> updateMeaning(String scope, String name) {
    List<String> claims = new ArrayList<>();
    forEachUnder(
        key("o", name + scope, ""), (claim, value) -> claims.add(claim) && claims.size() < 2);
    NameTable<String> table = new NameTable<>();
    claims.forEach(claim -> table.claim(claim.substring(1), scope, name, claim.startsWith("0")));
    return setMeaning(scope, name, table.in(scope, name));
  }

  /**
   * Works out the meaning for {@link #ANYWHERE} from those in the scopes. Two are enough to tell.
   */
  void updateAnywhere(String name) {
    Map<String, byte[]> scopes = new HashMap<>();
    forEachUnder(
        key("m", name, ""),
        (scope, value) -> scopes.put(scope, value) == null && scopes.size() < 2);
    scopes.keySet().removeIf(scope -> scopes.size() == 1 && scope.equals(Scopes.NO_PLUGIN));
    setMeaning(
        ANYWHERE,
        name,
        scopes.size() > 1
            ? Meaning.none(Meaning.Kind.AMBIGUOUS)
            : meaningIn(scopes.values().stream().findAny().orElse(null)));
  }

  private Meaning<String> setMeaning(String scope, String name, Meaning<String> meaning) {
    entries.put(
        meaningKey(scope, name),
        meaning.isMissing()
            ? null
            : ("=" + requireNonNullElse(meaning.skill(), "")).getBytes(UTF_8));
    return meaning;
  }

  private static Meaning<String> meaningIn(byte @Nullable [] value) {
    return value == null || value.length == 1
        ? Meaning.none(value == null ? Meaning.Kind.MISSING : Meaning.Kind.AMBIGUOUS)
        : Meaning.of(new String(value, 1, value.length - 1, UTF_8));
  }

  private String meaningKey(String scope, String name) {
    return scope.equals(ANYWHERE) ? key("a", name, "") : key("m", name, scope);
  }

  private String key(String space, String first, String second) {
    return space + "/" + vaultId + "/" + first + "/" + second;
  }

  private void forEachUnder(String prefix, BiPredicate<String, byte[]> visitor) {
    entries.scan(prefix, (key, value) -> visitor.test(key.substring(prefix.length()), value));
  }

  private <T> @Nullable T get(String key, Class<T> type) {
    byte[] value = entries.get(key);
    return value == null ? null : parse(value, type);
  }

  private void put(String key, @Nullable Object value) {
    entries.put(key, value == null ? null : write(value));
  }

  private static <T> T parse(byte[] value, Class<T> type) {
    try {
      return JSON.readValue(value, type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] write(Object value) {
    try {
      return JSON.writeValueAsBytes(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

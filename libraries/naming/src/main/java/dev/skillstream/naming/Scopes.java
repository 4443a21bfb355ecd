package dev.skillstream.naming;

import org.jspecify.annotations.Nullable;

/**
 * The names of a vault's or a collection's skills, plugin by plugin. {@link #resolve} is the one
 * rule for what a name means. The view {@code named_reference} states it in SQL, and a property
 * test holds the two together.
 */
public interface Scopes<T> {
  /** The scope of the skills that belong to no plugin. */
  String NO_PLUGIN = "";

  /** Among one plugin's skills: the one with that slug, or else the only one with that name. */
  Meaning<T> in(String plugin, String key);

  /** What the name means in the only scope that has it. It is ambiguous if several do. */
  Meaning<T> anywhere(String key);

  /** Whether a prefix is known. The slug of a used vault is, like a plugin without skills. */
  boolean hasPlugin(String plugin);

  /**
   * The skill with this slug in the used vault of that slug, or with null in the first that has
   * one.
   */
  default @Nullable T inUsedVaults(String key, @Nullable String vault) {
    return null;
  }

  /** Whether any skill has the name, or for a key that ends in a colon, any plugin. */
  default boolean knows(String key) {
    return !anywhere(key).isMissing()
        || (key.endsWith(":") && hasPlugin(key.substring(0, key.length() - 1)));
  }

  /**
   * Says what a name means in a text.
   *
   * @param prefix the plugin that is written before the name
   * @param from the plugin that the text belongs to
   */
  default Meaning<T> resolve(String key, @Nullable String prefix, String from) {
    if (prefix == null) {
      Meaning<T> own = in(from, key);
      return own.isMissing() ? anywhere(key) : own;
    }
    if (hasPlugin(prefix)) {
      return in(prefix, key);
    }
    // A plugin's skills are often copied without its manifest, and then still use its name.
    T assumed = from.equals(NO_PLUGIN) ? in(NO_PLUGIN, key).skill() : null;
    return new Meaning<>(assumed == null ? Meaning.Kind.FOREIGN : Meaning.Kind.ASSUMED, assumed);
  }

  /**
   * As {@link #resolve}, and then in the used vaults. The view {@code cross_vault_reference} states
   * it in SQL.
   *
   * @param reachesOut whether nothing but a skill can be meant, or the name is part of a path
   */
  default Meaning<T> resolveAcross(
      String key, @Nullable String prefix, boolean reachesOut, String from) {
    Meaning<T> own = resolve(key, prefix, from);
    T used = own.isMissing() && (reachesOut || prefix != null) ? inUsedVaults(key, prefix) : null;
    return used == null ? own : Meaning.of(used);
  }
}

package dev.skillstream.state;

/** The kinds of entry that a vault has. A key is {@code <vault>/<space>/<parts...>}. */
enum Space {
  /** The last sequence number and its time. */
  HEAD("head"),
  VAULT("vault"),
  /** By user id. */
  MEMBER("member"),
  /** By skill id. */
  SKILL("skill"),
  /** By slug, then skill id, so that two skills can swap slugs in one command. */
  SLUG("slug"),
  /** By resource id. */
  RESOURCE("resource"),
  /** By skill id, then resource id; the value is the path. */
  PATH("path"),
  /** By id: what is needed to restore a deleted skill. */
  GONE_SKILL("gone-skill"),
  GONE_RESOURCE("gone-resource"),
  /** By skill id, then hash; the value is the number of chunks on the events topic. */
  CONTENT("content"),
  /** By skill id; the value is the first version whose fields no purge has erased. */
  PURGED("purged"),
  /** By skill id, then the hash that stands for a range of purged versions. */
  PURGED_RANGE("purged-range"),
  /** By name; the value is the setting's. */
  SETTING("setting"),
  /** By source id; the value is {@link PackedLinks}. */
  LINKS("links"),
  /** By source id, then link id: the links of a source that has no entry in {@link #LINKS}. */
  LINK_OUT("out"),
  /** By target id, source id, then link id: for each entry of {@link #LINK_OUT}. */
  LINK_IN("in"),
  /** By target id, then source id: a source in {@link #LINKS} that mentions it, or once did. */
  MENTIONER("from"),
  /** By source id, then target id. */
  BROKEN_OUT("broken-out"),
  /** By target id, then source id. */
  BROKEN_IN("broken-in"),
  /**
   * By target id, then the watching vault's id; the vault's own while a cascade changes the node's
   * links. The target may also be a member, on whom the other vault's use of this one rests.
   */
  WATCHER("watcher"),
  /** By target id, then the id of a vault that watched it until it was deleted. */
  FORMER_WATCHER("former-watcher"),
  /** By source id, target id, then kind: a manual link that the deletion of an end severed. */
  SEVERED_OUT("severed-out"),
  /** The same by target id, source id, then kind. */
  SEVERED_IN("severed-in"),
  /** By the id of a vault that this one uses. */
  USE("use"),
  /** By proposal id: its last fact, without its title or note. */
  PROPOSAL("proposal"),
  /** By author, then proposal id, while it is open. */
  PROPOSED_BY("proposed-by"),
  /** By skill id, then proposal id, until the draft is erased. */
  PROPOSED_FOR("proposed-for"),
  /** By hash, then index: the pieces of an open proposal's draft. */
  DRAFT("draft"),
  /** By the id of a token that reaches less than its user does. */
  SCOPE("scope"),
  /** By invitation id. */
  INVITATION("invitation"),
  /** By email address; the value is the id of its pending invitation. */
  INVITED("invited"),
  /** By share id, until it is revoked. */
  SHARE("share"),
  /** By user id: a member who may have shares. */
  SHARER("sharer"),
  /** By skill id, then share id: the skill has joined that link, and may have left it since. */
  SHARED("shared"),
  /** By the id of a share that has been filled in this vault; the value is its maker's id. */
  FILLED("filled"),
  /** By share id: no skill of this vault may join that link. */
  BARRED("barred"),
  /** By user id. */
  DISABLED("disabled"),
  /** By user id; the value is the time at which they were last disabled. */
  DISABLED_AT("disabled-at"),
  /** By user id, in every partition: see {@link UserCopies}. */
  PERSON("person"),
  /** By token id, for a token that is a console session. */
  SESSION("session"),
  /** By the id of a token that was issued for someone else; the value is who issued it. */
  ISSUER("issuer"),

  /** By repository, then folder; the value is the last commit that was imported whole. */
  COMMIT("commit"),
  USER("user"),
  TOKEN("token"),
  /** A name, email address, token hash or vault slug that is taken in the directory. */
  CLAIM("claim");

  private final String name;

  Space(String name) {
    this.name = name;
  }

  String key(String vaultId, String... parts) {
    return vaultId + "/" + name + "/" + String.join("/", parts);
  }
}

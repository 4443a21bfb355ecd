package dev.skillstream.transfer;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.LinkRewriter;
import dev.skillstream.skill.NewSkill;
import dev.skillstream.skill.SkillPatch;
import dev.skillstream.skill.SkillView;
import dev.skillstream.terminal.Finding;
import dev.skillstream.terminal.ProgressLine;
import dev.skillstream.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Makes a vault's skills equal to a collection of folders, one command for each skill that differs.
 * Links become mentions in memory; the folders are never edited.
 */
public final class Importer {
  private static final int MAX_WAVES = 12;

  private final SkillStore store;
  private final Terminal terminal;
  private final String vault;
  private final boolean dryRun;
  private final Tally tally;
  private final Map<Path, Source> sources = new LinkedHashMap<>();
  private final Map<String, String> idsBySlug = new ConcurrentHashMap<>();
  private final Map<String, Map<String, String>> tokensBySlug = new ConcurrentHashMap<>();
  private final Set<Path> toRevisit = ConcurrentHashMap.newKeySet();

  /** A folder, by its place in the collection, with the folders that it links to. */
  private record Source(String name, Path path, SkillFolder folder, Set<Path> needs) {}

  public Importer(SkillStore store, Terminal terminal, String vault, boolean dryRun) {
    this.store = store;
    this.terminal = terminal;
    this.vault = vault;
    this.dryRun = dryRun;
    tally = new Tally(terminal);
  }

  /** With {@code prune}, the vault's other skills are deleted, unless something failed. */
  public Tally run(Path root, boolean prune) throws IOException {
    store.list(vault, null).forEach(skill -> idsBySlug.put(skill.item().slug(), skill.item().id()));
    read(root);
    try (ProgressLine progress = new ProgressLine(terminal, "Reading", sources.size())) {
      tally.forEach(sources.values(), Source::name, progress, this::survey);
    }
    List<Source> waiting =
        sources.values().stream().filter(source -> tally.statusOf(source.name) == null).toList();
    try (ProgressLine progress = new ProgressLine(terminal, "Importing", waiting.size())) {
      // A mention needs its target's id, so targets go first. Skills in a cycle are sent twice.
      for (int wave = 1; !waiting.isEmpty(); wave++) {
        Set<Path> unsent = waiting.stream().map(Source::path).collect(Collectors.toSet());
        List<Source> ready =
            waiting.stream().filter(source -> Collections.disjoint(source.needs, unsent)).toList();
        tally.forEach(
            ready.isEmpty() || wave == MAX_WAVES ? waiting : ready,
            Source::name,
            progress,
            this::send);
        waiting = waiting.stream().filter(source -> tally.statusOf(source.name) == null).toList();
      }
    }
    if (!dryRun) {
      try (ProgressLine progress = new ProgressLine(terminal, "Linking", toRevisit.size())) {
        tally.forEach(
            sources.values().stream().filter(source -> toRevisit.contains(source.path)).toList(),
            Source::name,
            progress,
            this::send);
      }
    }
    if (prune && !tally.hasFailures()) {
      sources.values().forEach(source -> idsBySlug.remove(source.folder.slug()));
      idsBySlug.forEach(
          (slug, id) -> {
            store.delete(id, dryRun);
            tally.record(slug, dryRun ? "to delete" : "deleted", id);
          });
    }
    return tally;
  }

  private void read(Path root) throws IOException {
    List<Finding> skipped = new ArrayList<>();
    Map<String, String> namesBySlug = new HashMap<>();
    for (Path path : FolderWalk.skillsUnder(root, skipped)) {
      SkillFolder folder = SkillFolder.read(path);
      String place = FolderWalk.relative(root, path);
      String name =
          place.isEmpty() || place.equals("..")
              ? String.valueOf(path.toAbsolutePath().normalize().getFileName())
              : place;
      String first = folder.isReadable() ? namesBySlug.putIfAbsent(folder.slug(), name) : null;
      if (!folder.isReadable()) {
        tally.fail(name, folder.findings().stream().map(finding -> finding.under(name)).toList());
      } else if (first != null) {
        tally.fail(
            name,
            List.of(
                Finding.error(
                    first
                        + " and "
                        + name
                        + " both have the slug \""
                        + folder.slug()
                        + "\"; the second was not imported",
                    name,
                    "give one of them another name, or a `slug:` in its frontmatter")));
      } else {
        Path absolute = path.toAbsolutePath().normalize();
        sources.put(absolute, new Source(name, absolute, folder, new HashSet<>()));
      }
    }
    skipped.forEach(finding -> finding.printOnOneLine(terminal));
  }

  /** Finds out which folders a skill links to, and warns of what cannot become a mention. */
  private void survey(Source source) throws IOException {
    List<Finding> findings = new ArrayList<>(source.folder.findings());
    source
        .folder
        .texts(findings)
        .forEach(
            (file, text) -> {
              List<String> dead = new ArrayList<>();
              LinkRewriter.rewrite(
                  text,
                  file,
                  path -> {
                    Source other = ownerOf(source, path);
                    if (other != null
                        && !other.path.equals(source.path)
                        && fileIn(other, source, path) != null) {
                      source.needs.add(other.path);
                    }
                    return tokenFor(source, path, "");
                  },
                  dead::add);
              if (!dead.isEmpty()) {
                findings.add(
                    Finding.warning(
                        dead.size() == 1
                            ? "the link to "
                                + dead.get(0)
                                + " names no file of the collection, and stays as it is"
                            : dead.size()
                                + " links name no file of the collection, and stay as they are; the"
                                + " first is "
                                + dead.get(0),
                        file,
                        null,
                        null));
              }
            });
    findings.forEach(finding -> finding.under(source.name).printOnOneLine(terminal));
  }

  private void send(Source source) throws IOException {
    SkillFolder folder = source.folder;
    NavigableMap<String, String> texts = folder.texts(new ArrayList<>());
    texts.replaceAll(
        (file, text) -> LinkRewriter.rewrite(text, file, path -> tokenFor(source, path, null)));
    String id = idsBySlug.get(folder.slug());
    SkillView existing = id == null ? null : fetch(id);
    Upload upload = new Upload(folder, texts, existing);
    SkillView stored;
    if (existing == null) {
      NewSkill skill = upload.newSkill(folder.slug(), vault);
      if (dryRun) {
        upload.located(() -> store.tryCreate(skill));
        tally.record(source.name, "to create", null);
        return;
      }
      stored = upload.located(() -> store.create(skill));
    } else {
      SkillPatch patch = upload.patch(null);
      if (dryRun) {
        boolean changes =
            !patch.changesNothing()
                && upload.located(() -> store.tryUpdate(existing.id(), patch, null)).changed();
        tally.record(
            source.name,
            changes || toRevisit.contains(source.path) ? "to update" : "unchanged",
            id);
        return;
      }
      stored =
          patch.changesNothing()
              ? existing
              : upload.located(() -> store.update(existing.id(), patch, null));
    }
    idsBySlug.put(folder.slug(), stored.id());
    tokensBySlug.put(folder.slug(), stored.tokensByPath());
    String earlier = requireNonNullElse(tally.statusOf(source.name), "unchanged");
    tally.record(
        source.name,
        existing == null
            ? "created"
            : stored.version() > existing.version() && earlier.equals("unchanged")
                ? "updated"
                : earlier,
        stored.id());
  }

  /** The mention for a path from a skill's root; {@code pending} if its target has no id yet. */
  private @Nullable String tokenFor(Source from, String path, @Nullable String pending) {
    if (!path.startsWith("../")) {
      return from.folder.draftFor(path);
    }
    Source other = ownerOf(from, path);
    if (other == null) {
      // A sibling that is not part of this import may be in the vault from an earlier one.
      String[] parts = path.split("/", 3);
      boolean imported =
          parts.length < 3
              || sources.values().stream()
                  .anyMatch(source -> source.folder.slug().equals(parts[1]));
      return imported ? null : tokensOf(parts[1]).get(parts[2]);
    }
    String file = fileIn(other, from, path);
    if (file == null || other.path.equals(from.path)) {
      return file == null ? null : Drafts.token(file);
    }
    String token = pending != null ? pending : tokensOf(other.folder.slug()).get(file);
    if (token == null) {
      toRevisit.add(from.path);
    }
    return token;
  }

  private @Nullable Source ownerOf(Source from, String path) {
    Path folder =
        path.startsWith("../") && path.indexOf('\0') < 0
            ? from.path.resolve(path).normalize()
            : null;
    while (folder != null && !sources.containsKey(folder)) {
      folder = folder.getParent();
    }
    return folder == null ? null : sources.get(folder);
  }

  private static @Nullable String fileIn(Source owner, Source from, String path) {
    return owner.folder.fileAt(FolderWalk.relative(owner.path, from.path.resolve(path)));
  }

  private Map<String, String> tokensOf(String slug) {
    String id = idsBySlug.get(slug);
    return id == null
        ? Map.of()
        : tokensBySlug.computeIfAbsent(slug, same -> fetch(id).tokensByPath());
  }

  private SkillView fetch(String id) {
    return store.get(id, null, false);
  }
}

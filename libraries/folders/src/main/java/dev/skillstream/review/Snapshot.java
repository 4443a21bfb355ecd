package dev.skillstream.review;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skillstream.folder.Headings;
import dev.skillstream.folder.PluginManifest;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.FilePaths;
import dev.skillstream.mentions.Name;
import dev.skillstream.mentions.OwnFiles;
import dev.skillstream.mentions.WrittenPath;
import dev.skillstream.naming.Meaning;
import dev.skillstream.naming.NameTable;
import dev.skillstream.naming.NamedTexts;
import dev.skillstream.naming.Scopes;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The skills and the files of a work tree or a commit, and what a place leads to among them. */
final class Snapshot {
  final Tree tree;
  final NameTable<String> names = new NameTable<>();

  private final NavigableMap<String, PlacedSkill> members = new TreeMap<>();
  private final Map<String, PlacedSkill> byRealPlace = new HashMap<>();
  private final Map<String, Set<String>> pluginsByFolder = new HashMap<>();
  private final Map<String, Optional<String>> realPaths = new HashMap<>();
  private final Map<String, Set<String>> anchors = new HashMap<>();
  private final List<Origin> outside;

  /** The names of agents and commands, bare and as plugin:name. They are called as skills are. */
  private final Set<String> parts = new HashSet<>();

  /** The names that the manifests give to plugins, with skills or without. */
  final Set<String> plugins = new HashSet<>();

  Snapshot(Tree tree, Collection<PlacedSkill> skills) throws IOException {
    this.tree = tree;
    for (PlacedSkill skill : skills) {
      members.put(skill.place(), skill);
      byRealPlace.putIfAbsent(requireNonNullElse(real(skill.place()), skill.place()), skill);
      SkillFolder folder = skill.folder();
      names.add(
          skill.place(),
          skill.plugin(),
          skill.slug(),
          NameTable.aliases(skill.slug(), folder.name(), folder.folderName()));
      if (skill.pluginFolder() != null) {
        pluginsByFolder
            .computeIfAbsent(skill.pluginFolder(), same -> new HashSet<>())
            .add(skill.plugin());
      }
    }
    outside =
        tree.filesOutside(place -> members.containsKey(place) || byRealPlace.containsKey(place))
            .flatMap(
                path ->
                    Stream.ofNullable(Role.of(path, this::isPlugin))
                        .map(role -> originOf(path, role)))
            .toList();
    for (Origin part : outside) {
      if (part.role() == Role.MANIFEST) {
        PluginManifest.parse(requireNonNullElse(tree.text(part.path()), ""))
            .entries()
            .forEach(entry -> plugins.add(Name.keyOf(entry.name())));
      } else if (part.role() == Role.PART) {
        String name = part.path().replaceAll("(?s).*/|\\.[^/]*$", "");
        parts.addAll(List.of(name, part.plugin() + ":" + name));
      }
    }
  }

  private boolean isPlugin(String folder) {
    return folder.isEmpty()
        || folder.matches("\\.[\\w-]+|plugins/[^/]+")
        || pluginsByFolder.containsKey(folder);
  }

  /** Of a file outside every skill. */
  Origin originOf(String path, Role role) {
    String folder =
        PlacedSkill.upFrom(path).filter(pluginsByFolder::containsKey).findFirst().orElse("");
    Set<String> its = pluginsByFolder.getOrDefault(folder, Set.of());
    String pluginFolder = role == Role.PART ? Role.pluginFolderOf(path) : folder;
    boolean ofOnePlugin =
        its.size() == 1 && (pluginFolder.equals(folder) || !pluginFolder.startsWith("plugins/"));
    return new Origin(
        path, role, null, ofOnePlugin ? its.iterator().next() : Scopes.NO_PLUGIN, pluginFolder);
  }

  NavigableMap<String, PlacedSkill> members() {
    return members;
  }

  /** The files outside skills that may refer to them. */
  List<Origin> outside() {
    return outside;
  }

  /** The skill that a path is, or lies in. */
  @Nullable PlacedSkill ownerOf(String path) {
    return PlacedSkill.upFrom(path)
        .flatMap(above -> Stream.ofNullable(members.get(above)))
        .findFirst()
        .orElse(null);
  }

  Meaning<String> meaningOf(Place place, Origin origin) {
    return requireNonNull(place.guess()).counts(names::knows)
        ? names.resolve(place.name(), origin.plugin())
        : Meaning.none(Meaning.Kind.FOREIGN);
  }

  /** Whether a name is that of a command or an agent. */
  boolean isPart(Name name) {
    return parts.contains(name.prefix() == null ? name.key() : name.prefix() + ":" + name.key());
  }

  boolean hasHeading(String file, String heading) {
    return Headings.has(
        anchors.computeIfAbsent(
            file,
            same ->
                Headings.anchorsOf(
                    requireNonNullElse(tree.text(requireNonNullElse(real(file), file)), ""))),
        FilePaths.decode(heading));
  }

  /** Null if the place leads nowhere. */
  @Nullable Lead resolve(Place place, Origin origin) {
    WrittenPath path = place.path();
    Lead lead = path == null ? null : inTree(path, place.base(), origin);
    if (lead != null) {
      return lead;
    }
    PlacedSkill named =
        place.guess() == null
            ? null
            : members.get(requireNonNullElse(meaningOf(place, origin).skill(), "\0"));
    if (named != null && path == null) {
      return new Lead(named.place(), named, Lead.Via.NAME, "");
    } else if (named != null) {
      String file =
          FilePaths.normalize(
              named.place() + "/" + place.written().substring(place.name().end() - place.start()));
      return new Lead(
          real(file) == null ? named.place() : file, named, Lead.Via.INSTALLED, named.place());
    }
    PlacedSkill own =
        origin.skill() == null || path == null || place.isLink() || !path.path().contains("/")
            ? null
            : members.get(origin.skill());
    String file =
        own == null || path == null
            ? null
            : OwnFiles.resolve(path.path(), Drafts.MAIN_FILE, own.folder().files().keySet());
    return own == null || file == null
        ? null
        : new Lead(own.pathOf(file), own, Lead.Via.ENDING, own.place());
  }

  private @Nullable Lead inTree(WrittenPath written, String listedIn, Origin origin) {
    for (String path :
        new LinkedHashSet<>(
            List.of(FilePaths.decode(written.path()).replace('\\', '/'), written.path()))) {
      for (String base : basesOf(written, listedIn, origin)) {
        Lead lead = at(FilePaths.normalize(base + "/" + path), base);
        if (lead != null) {
          return lead;
        }
      }
    }
    return null;
  }

  /** The folders that a path may start at, the likeliest first. */
  List<String> basesOf(WrittenPath path, String listedIn, Origin origin) {
    if (origin.role() == Role.MANIFEST) {
      return List.of(FilePaths.normalize(PluginManifest.homeOf(origin.path()) + "/" + listedIn));
    }
    String skill = origin.skill();
    String folder = PlacedSkill.parentOf(origin.path());
    Stream<@Nullable String> bases =
        switch (path.anchor()) {
          case SKILL -> Stream.ofNullable(skill);
          case PLUGIN -> Stream.ofNullable(origin.pluginFolder());
          case PROJECT -> Stream.of(path.setting() == WrittenPath.Setting.LINK ? skill : null, "");
          case ELSEWHERE -> Stream.empty();
          case NONE, IMPORT ->
              path.path().startsWith("../") || !FilePaths.normalize(path.path()).contains("/")
                  ? Stream.of(folder, skill, real(folder))
                  : Stream.of(
                      folder,
                      skill,
                      origin.pluginFolder(),
                      "",
                      skill == null ? null : PlacedSkill.parentOf(skill));
        };
    return bases.filter(Objects::nonNull).distinct().toList();
  }

  private @Nullable Lead at(String path, String base) {
    PlacedSkill owner = path.startsWith("..") ? null : ownerOf(path);
    String file = owner == null ? null : owner.folder().fileAt(owner.fileOf(path));
    if (owner != null && (file != null || path.equals(owner.place()))) {
      return new Lead(file == null ? path : owner.pathOf(file), owner, Lead.Via.TREE, base);
    }
    String real = path.startsWith("..") ? null : real(path);
    if (real == null) {
      return null;
    }
    for (String above : owner == null ? PlacedSkill.upFrom(real).toList() : List.<String>of()) {
      PlacedSkill linked = byRealPlace.get(above);
      if (linked != null) {
        return new Lead(
            FilePaths.normalize(linked.place() + "/" + real.substring(above.length())),
            linked,
            Lead.Via.TREE,
            base);
      }
    }
    return new Lead(path, owner, Lead.Via.TREE, base);
  }

  @Nullable String real(String path) {
    return realPaths
        .computeIfAbsent(path, same -> Optional.ofNullable(tree.real(path)))
        .orElse(null);
  }

  /** Those of a skill that can refer to others. */
  List<SourceText> textsOf(PlacedSkill skill) throws IOException {
    if (!skill.folder().isReadable()) {
      return List.of();
    }
    NamedTexts named = skill.folder().named();
    return skill.folder().wholeTexts().entrySet().stream()
        .map(
            text ->
                new SourceText(
                    Origin.in(skill, text.getKey()), text.getKey(), text.getValue(), named))
        .toList();
  }

  /** Null if it is no text. */
  @Nullable SourceText textAt(Origin origin) {
    String content = tree.text(origin.path());
    return content == null ? null : SourceText.of(origin, content);
  }
}

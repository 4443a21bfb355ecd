package dev.skillstream.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.finding.Finding;
import dev.skillstream.folder.AgentHeader;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.LinkedText;
import dev.skillstream.folder.Linker;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.Rendering;
import dev.skillstream.folder.SafeFiles;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.folder.StoredSkill;
import dev.skillstream.frontmatter.FileFacts;
import dev.skillstream.frontmatter.HeaderWriter;
import dev.skillstream.json.Json;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.mentions.Mention;
import dev.skillstream.mentions.Mentions;
import dev.skillstream.mentions.Name;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.ResourceInput;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.message.SkillView;
import dev.skillstream.naming.Scopes;
import dev.skillstream.report.Stop;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.stored.StoredSkills;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one request that makes the store's skill equal to a folder. */
public final class Upload {
  private final SkillStore store;
  private final SkillFolder folder;
  private final Map<String, LinkedText> texts;
  private final @Nullable SkillDigest existing;
  private final Map<String, String> moved;
  private final boolean exact;
  private final Map<String, String> tokens;
  private final Set<String> untouched;
  private @Nullable String alias;
  private @Nullable StoredSkill whole;
  private List<Map<String, FolderWriter.Wanted>> renderings = List.of();

  /** A file's part in it. Null is what stays as it is. */
  @SuppressWarnings("ArrayRecordComponent") // Passed on once, never compared.
  private record Change(byte @Nullable [] content, @Nullable ObjectNode metadata) {}

  public Upload(
      SkillStore store,
      SkillFolder folder,
      Linker.Neighbours neighbours,
      @Nullable SkillView existing)
      throws IOException {
    this(
        store,
        folder,
        Linker.link(folder, neighbours, null, new ArrayList<>()),
        existing == null ? null : SkillDigest.of(existing),
        Map.of(),
        false);
  }

  /**
   * For a folder of a collection, where the other skills may know it by the name of its folder.
   *
   * @param exact whether the folder is the only truth. Otherwise a text that equals our own
   *     rendering of the stored one is taken to be that, and keeps its mentions
   */
  Upload(SkillStore store, Source source, Map<String, LinkedText> texts, boolean exact)
      throws IOException {
    this(store, source.folder, texts, source.stored(), source.moved(), exact || source.isRenamed());
    boolean ours =
        Name.keyOf(folder.folderName()).equals(folder.slug()) || Manifest.in(folder.root()) != null;
    alias = ours ? null : folder.folderName();
  }

  private Upload(
      SkillStore store,
      SkillFolder folder,
      Map<String, LinkedText> texts,
      @Nullable SkillDigest existing,
      Map<String, String> moved,
      boolean exact)
      throws IOException {
    this.store = store;
    this.folder = folder;
    this.existing = existing;
    this.texts = texts;
    this.moved = moved;
    this.exact = exact || !moved.isEmpty();
    tokens = StoredSkills.tokensByPath(existing);
    moved.forEach((path, old) -> tokens.put(path, tokens.remove(old)));
    Manifest manifest = existing == null || this.exact ? null : Manifest.in(folder.root());
    untouched =
        manifest != null
                && existing != null
                && manifest.skillId().equals(existing.id())
                && manifest.version() == existing.version()
            ? manifest.untouched(folder)
            : Set.of();
  }

  public NewSkill newSkill(String slug, @Nullable String vault) throws IOException {
    LinkedText main = requireNonNull(texts.get(Drafts.MAIN_FILE));
    return new NewSkill(
        slug,
        folder.name(),
        folder.description(),
        main.text(),
        folder.frontmatter(),
        folder.header(),
        main.facts().withFolder(alias).withPlugin(pluginOr(null)).into(Json.object()),
        null,
        null,
        resources(),
        vault);
  }

  /** Only what differs from the existing skill. */
  public SkillPatch patch(@Nullable String slug) throws IOException {
    SkillDigest old = requireNonNull(existing);
    boolean same = untouched.contains(Drafts.MAIN_FILE) || isOurHeader(old);
    Change main =
        change(Drafts.MAIN_FILE, folder.main(), old.markdownHash(), old.item().metadata());
    return new SkillPatch(
        slug,
        same ? null : folder.name(),
        same ? null : folder.description(),
        main.content == null ? null : new String(main.content, UTF_8),
        same ? null : folder.frontmatter(),
        same ? null : folder.header(),
        main.metadata,
        null,
        null,
        resources(),
        null);
  }

  /** The stored files that the folder could not have shown, and that therefore stay. */
  public List<Finding> notes() {
    String message =
        "the stored copy stays as it is, since a folder's is not read; delete it in the console if"
            + " it should go";
    return storedFiles().stream()
        .map(SkillView.ResourceView::path)
        .filter(folder::hides)
        .map(
            path ->
                new Finding(Finding.Severity.SKIPPED, "skipped", message, path, null, null, null))
        .toList();
  }

  private List<SkillView.ResourceView> storedFiles() {
    return existing == null ? List.of() : existing.resources();
  }

  /** Sends, and words a rejection with the line numbers of the files on disk. */
  public static <T> T located(SkillFolder folder, Supplier<T> send) {
    try {
      return send.get();
    } catch (Stop refused) {
      throw refused.wouldHitEverySkill()
          ? refused
          : new Stop(
              String.valueOf(refused.getMessage()),
              refused.findings().stream().map(finding -> onDisk(folder, finding)).toList(),
              1);
    }
  }

  private static Finding onDisk(SkillFolder folder, Finding finding) {
    String file = finding.file();
    Integer line = finding.line();
    return file == null || line == null
        ? finding
        : new Finding(
            finding.severity(),
            finding.code(),
            finding.message(),
            file,
            folder.lineInFile(file, line),
            finding.mention(),
            finding.fix());
  }

  private boolean isOurHeader(SkillDigest old) {
    Predicate<String> same =
        header ->
            header.equals(folder.header())
                || HeaderWriter.beforeBody(header, folder.body()).equals(folder.header());
    Manifest manifest = Counterparts.manifestOf(folder);
    return same.test(StoredSkills.headerOrFields(old.item(), old.header()))
        || (!exact
            && manifest != null
            && manifest.forAgents()
            && same.test(
                AgentHeader.of(store.stored(store.get(old.id(), null, false)), folder.name())
                    .text()));
  }

  private @Nullable List<ResourceInput> resources() throws IOException {
    Map<String, SkillView.ResourceView> remote = new TreeMap<>();
    storedFiles().forEach(file -> remote.put(file.path(), file));
    List<ResourceInput> resources = new ArrayList<>();
    for (Map.Entry<String, Path> file : folder.files().entrySet()) {
      SkillView.ResourceView old = remote.remove(moved.getOrDefault(file.getKey(), file.getKey()));
      boolean placed = old != null && old.path().equals(file.getKey());
      Change change =
          change(
              file.getKey(),
              file.getValue(),
              old == null || becomesScanned(old.path(), file.getKey()) ? "" : old.hash(),
              old == null ? "{}" : old.metadata());
      if (change.content != null || change.metadata != null || !placed) {
        // Base64 has a known size, where JSON's escapes could take a file past the limit of a
        // request.
        resources.add(
            new ResourceInput(
                old == null ? null : old.id(),
                placed ? null : file.getKey(),
                null,
                null,
                change.content == null ? null : ByteBuffer.wrap(change.content),
                change.metadata,
                null));
      }
    }
    remote.values().stream()
        .filter(old -> !folder.hides(old.path()))
        .forEach(
            old -> resources.add(new ResourceInput(old.id(), null, null, null, null, null, true)));
    return resources.isEmpty() ? null : resources;
  }

  /** The store looks for mentions only in content that it is sent. */
  private static boolean becomesScanned(String before, String after) {
    return Mentions.isScanned(after) && !Mentions.isScanned(before);
  }

  private Change change(String path, Path file, String oldHash, String oldMetadata)
      throws IOException {
    ObjectNode old = (ObjectNode) Json.parse(oldMetadata);
    LinkedText text = texts.get(path);
    byte[] content = text == null ? Files.readAllBytes(file) : text.text().getBytes(UTF_8);
    FileFacts facts = text == null ? FileFacts.NONE : factsOf(text, FileFacts.in(old));
    if (path.equals(Drafts.MAIN_FILE)) {
      facts =
          facts
              .withFolder(alias != null || exact ? alias : FileFacts.in(old).folder())
              .withPlugin(pluginOr(exact ? null : FileFacts.in(old).plugin()));
    }
    boolean sameContent =
        Contents.hash(text == null ? content : stored(text.text()).getBytes(UTF_8)).equals(oldHash);
    boolean sameFacts = facts.equals(FileFacts.in(old));
    boolean stays =
        untouched.contains(path)
            || (!exact
                && text != null
                && tokens.containsKey(path)
                && !(sameContent && sameFacts)
                && isOurRendering(path, text));
    // The plugin is no part of the text, so it is stored even if that stays.
    FileFacts kept = stays ? FileFacts.in(old).withPlugin(facts.plugin()) : facts;
    ObjectNode metadata = kept.equals(FileFacts.in(old)) ? old.deepCopy() : kept.into(old);
    if (!path.equals(Drafts.MAIN_FILE)
        && SafeFiles.isPosix(file)
        && SafeFiles.isExecutable(file) != old.path("executable").asBoolean()) {
      metadata =
          SafeFiles.isExecutable(file)
              ? metadata.put("executable", true)
              : metadata.without("executable");
    }
    return new Change(
        stays || sameContent ? null : content, metadata.equals(old) ? null : metadata);
  }

  /** An export or a clone lies in no plugin, and must not take its skill out of one. */
  private @Nullable String pluginOr(@Nullable String stored) {
    return folder.plugin().equals(Scopes.NO_PLUGIN) ? stored : folder.plugin();
  }

  /** A clone has mentions where the paths were, and must not lose how those were written. */
  private static FileFacts factsOf(LinkedText text, FileFacts old) {
    return text.keepsMentions()
        ? new FileFacts(text.facts().spellings().and(old.spellings()), text.facts().encoding())
        : text.facts();
  }

  /**
   * Whether the text is what an export or a clone of the stored one gives, and has no link more.
   */
  private boolean isOurRendering(String path, LinkedText text) {
    if (whole == null) {
      whole = store.stored(store.get(requireNonNull(existing).id(), null, true));
      renderings = List.of(Rendering.exported(whole), Rendering.editable(whole));
    }
    StoredSkill.File old = whole.files().get(path);
    String oldText = old == null ? null : old.text();
    String hash =
        Contents.hash(
            text.facts()
                .encode(
                    (path.equals(Drafts.MAIN_FILE)
                            ? HeaderWriter.beforeBody(whole.header(), text.written())
                            : "")
                        + text.written()));
    return oldText != null
        && Mentions.scan(text.text()).size() <= Mentions.scan(oldText).size()
        && renderings.stream()
            .anyMatch(files -> requireNonNull(files.get(path)).hash().equals(hash));
  }

  /** What the server would store, as far as that can be told here. */
  private String stored(String text) {
    return Mentions.replace(
        text,
        Mentions.scan(text),
        mention ->
            mention.form() == Mention.Form.DRAFT
                ? Drafts.resolve(mention.value(), tokens::get)
                : null);
  }
}

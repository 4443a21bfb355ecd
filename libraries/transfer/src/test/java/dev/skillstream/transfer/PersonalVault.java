package dev.skillstream.transfer;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.caller.Caller;
import dev.skillstream.catalog.InProcessStore;
import dev.skillstream.git.Repository;
import dev.skillstream.history.Commits;
import dev.skillstream.history.History;
import dev.skillstream.link.Links;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.JointWrite;
import dev.skillstream.message.NewSkill;
import dev.skillstream.message.SkillPatch;
import dev.skillstream.message.SkillView;
import dev.skillstream.read.Reading;
import dev.skillstream.report.Notes;
import dev.skillstream.stored.SkillStore;
import dev.skillstream.tables.Dialect;
import dev.skillstream.testbed.Folders;
import dev.skillstream.wire.Reserved;
import dev.skillstream.write.Intent;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The vault of a new user, in a store that all tests of the JVM share. */
final class PersonalVault {
  private static final String SLUG = Reserved.PERSONAL_VAULT_SLUG;
  private static final InProcessStore SHARED = start();

  private final Caller caller = SHARED.newCaller();
  final SkillStore store = SHARED.catalog().skillsOf(caller);
  final Notes notes = new Notes();

  private static InProcessStore start() {
    try {
      return new InProcessStore(Dialect.SQLITE);
    } catch (IOException | SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns the summary, such as "2 created". */
  String importFrom(Path root) throws IOException {
    return new Importer(store, notes, SLUG, false).run(root, false).summary();
  }

  /** Returns a line for each skill that changed. */
  List<String> pruneTo(Path root) throws IOException {
    return new Importer(store, notes, SLUG, false).run(root, true).changes();
  }

  GitSummary.Result follow(Path folder, @Nullable String from) throws IOException {
    return follow(
        store, folder, new GitImporter.Options(from, GitImporter.Force.NONE, false, false));
  }

  /** With no slug, git wins in every skill. */
  GitSummary.Result force(Path folder, String... slugs) throws IOException {
    GitImporter.Force force = new GitImporter.Force(slugs.length == 0, Set.of(slugs));
    return follow(store, folder, new GitImporter.Options(null, force, false, false));
  }

  GitSummary.Result follow(SkillStore through, Path folder, GitImporter.Options options)
      throws IOException {
    GitSummary summary = new GitSummary(notes);
    new GitImporter(
            through, notes, SLUG, Repository.around(folder, System.getenv()), options, summary)
        .run(this::followed);
    return summary.result();
  }

  /** Returns a line for each skill that was written or failed. */
  List<String> exportEdits(Path folder) throws IOException {
    return new GitExporter(store, notes, SLUG, new Repository(folder, System.getenv()))
        .run(followed())
        .changes();
  }

  private List<ImportMessages.Followed> followed() {
    return read(reading -> new Commits(reading).followedBy(SLUG));
  }

  /** The store, where something happens just before each write that is no dry run. */
  SkillStore beforeEachWrite(Consumer<ImportMessages.Import> other) {
    return (SkillStore)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {SkillStore.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("writeTogether") && arguments[2].equals(false)) {
                other.accept((ImportMessages.Import) arguments[1]);
              }
              try {
                return method.invoke(store, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  /** Changes a skill's text in the store. */
  void edit(String slug, UnaryOperator<String> change) {
    String text = change.apply(get(slug).originalMarkdown());
    patch(slug, new SkillPatch(null, null, null, text, null, null, null, null, null, null, null));
  }

  void patch(String slug, SkillPatch patch) {
    JointWrite write = new JointWrite(null, idOf(slug), patch, null, null, null);
    store.writeTogether(SLUG, new ImportMessages.Import(List.of(write), null), false);
  }

  void delete(String id) {
    SHARED
        .catalog()
        .skillWrites()
        .delete(Intent.of(caller), read(reading -> reading.lastVersion(id, null).node()));
  }

  String textOf(String slug) {
    return get(slug).originalMarkdown();
  }

  /** Exports the vault as it is, or as it was at a commit, and returns the files. */
  Map<String, String> export(Path to, @Nullable String commit) throws IOException {
    Instant at =
        commit == null ? null : read(reading -> new Commits(reading).timeOf(commit, SLUG, null));
    assertThat(new Exporter(store, notes, false).run(SLUG, at, to).hasFailures()).isFalse();
    return Folders.read(to);
  }

  void create(String slug, String name, String text) {
    NewSkill skill =
        new NewSkill(slug, name, "About it", text, null, null, null, null, null, null, null);
    SHARED.catalog().skillWrites().create(Intent.of(caller), skill);
  }

  List<SkillView.Listed> list() {
    return store.list(SLUG, null);
  }

  List<String> slugs() {
    return list().stream().map(skill -> skill.item().slug()).toList();
  }

  SkillView get(String slug) {
    return requireNonNull(store.find(SLUG, slug), slug);
  }

  String idOf(String slug) {
    return get(slug).id();
  }

  List<String> linkTargets(String slug) {
    return read(reading -> new Links(reading).outgoing(reading.skill(slug, SLUG), null, 100))
        .items()
        .stream()
        .map(link -> link.target().id())
        .toList();
  }

  /** The subject of the commit that each version came from. */
  List<String> subjectsOf(String id) {
    return read(reading -> new History(reading).of(id, null, 100)).items().stream()
        .map(version -> requireNonNull(version.source()).subject())
        .toList();
  }

  private <T> T read(Function<Reading, T> query) {
    return SHARED.catalog().reads().read(caller, query::apply);
  }
}

package dev.skillstream.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.folder.FolderWalk;
import dev.skillstream.folder.FolderWriter;
import dev.skillstream.folder.Manifest;
import dev.skillstream.folder.SkillFolder;
import dev.skillstream.folder.Validation;
import dev.skillstream.mentions.Drafts;
import dev.skillstream.remote.Address;
import dev.skillstream.remote.RemoteSkill;
import dev.skillstream.remote.Trees;
import dev.skillstream.terminal.Finding;
import dev.skillstream.terminal.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.transfer.Download;
import dev.skillstream.transfer.Upload;
import dev.skillstream.wire.Contents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The commands that write one skill. Each is one command to the store, so it is never half done.
 */
final class AuthoringCommands {
  private static final String CLONE = "clone";

  private AuthoringCommands() {}

  /** The options that create and update share. */
  static final class Source {
    @Option(
        names = "--from",
        required = true,
        paramLabel = "DIR",
        description = "The skill's folder.")
    Path root;

    @Option(names = "--slug", paramLabel = "SLUG", description = "The slug to give it.")
    @Nullable String slug;

    @Option(names = "--lenient", description = "Let warnings pass.")
    boolean lenient;

    @Option(names = "--dry-run", description = "Have the server check it, and store nothing.")
    boolean dryRun;

    SkillFolder read() throws IOException {
      List<Path> skills = FolderWalk.skillsUnder(root, new ArrayList<>());
      if (skills.size() > 1) {
        throw new Stop(
            root
                + " holds "
                + skills.size()
                + " skills; name the folder of one, or use `skillstream import`");
      }
      return SkillFolder.read(skills.get(0));
    }

    void validate(SkillFolder folder, Terminal terminal) throws IOException {
      List<Finding> findings = Validation.of(folder);
      findings.forEach(finding -> finding.print(terminal));
      if (findings.stream().anyMatch(finding -> finding.fails(lenient))) {
        throw new Stop(
            "validation failed, so nothing was stored"
                + (findings.stream().anyMatch(finding -> finding.fails(true))
                    ? ""
                    : "; --lenient lets warnings pass"));
      }
    }
  }

  @Command(
      name = "create",
      description = "Create a skill from a folder.",
      footer = {
        "  skillstream create --from ./my-skill",
        "  skillstream create --from ./my-skill --slug review --vault acme"
      })
  static void create(
      @Mixin Source source,
      @Option(names = "--vault", paramLabel = "VAULT", description = "Default: the personal vault.")
          @Nullable String vault,
      @Mixin Session session)
      throws IOException {
    SkillFolder folder = source.read();
    source.validate(folder, session.terminal);
    Upload upload = new Upload(folder, folder.texts(new ArrayList<>()), null);
    ObjectNode body =
        upload
            .body()
            .setAll(
                Trees.of("slug", requireNonNullElse(source.slug, folder.slug()), "vaultId", vault));
    report(session, "created", upload.send(session.api(), body, source.dryRun, Map.of()));
  }

  @Command(
      name = "update",
      description = "Make a skill equal to a folder.",
      footer = {
        "  skillstream clone my-skill --to ./my-skill",
        "  skillstream update my-skill --from ./my-skill"
      })
  static void update(
      @Mixin SkillArgument skill,
      @Mixin Source source,
      @Option(names = "--force", description = "Overwrite a version newer than the folder's clone.")
          boolean force,
      @Mixin Session session)
      throws IOException {
    SkillFolder folder = source.read();
    if (!folder.isReadable()) {
      source.validate(folder, session.terminal);
    }
    RemoteSkill existing =
        new RemoteSkill(session.api().get(skill.address().with("content", false)));
    Upload upload = new Upload(folder, folder.texts(new ArrayList<>()), existing);
    ObjectNode body =
        upload
            .body()
            .setAll(Trees.of("slug", existing.slug().equals(source.slug) ? null : source.slug));
    if (body.isEmpty()) {
      report(session, "unchanged", existing.json());
      return;
    }
    Manifest manifest = Manifest.in(folder.root());
    boolean cloned = manifest != null && manifest.skillId().equals(existing.id());
    if (manifest != null && cloned && !force && !manifest.owner().equals(CLONE)) {
      throw new Stop(
          folder.root()
              + " is a rendered copy, with paths where the skill has mentions; edit a `skillstream"
              + " clone`, or pass --force");
    } else if (manifest != null && cloned && !force && manifest.version() != existing.version()) {
      throw new Stop(
          existing.slug()
              + " is at version "
              + existing.version()
              + ", and this folder is a clone of version "
              + manifest.version()
              + "; see `skillstream diff "
              + existing.slug()
              + " "
              + manifest.version()
              + " "
              + existing.version()
              + "`, or pass --force to overwrite it");
    }
    source.validate(folder, session.terminal);
    // The body holds only what differs from the version just read, so no other may come between.
    JsonNode answer =
        upload.send(
            session.api(),
            body,
            source.dryRun,
            Map.of("If-Match", "\"" + existing.version() + "\""));
    if (cloned && !source.dryRun) {
      Map<String, String> hashes =
          new HashMap<>(Map.of(Drafts.MAIN_FILE, Contents.hash(Files.readAllBytes(folder.main()))));
      for (Map.Entry<String, Path> file : folder.files().entrySet()) {
        hashes.put(file.getKey(), Contents.hash(Files.readAllBytes(file.getValue())));
      }
      new Manifest(CLONE, existing.id(), answer.path("version").asInt(), hashes, Map.of())
          .save(folder.root());
    }
    report(
        session,
        answer.path("version").asInt() == existing.version() ? "unchanged" : "updated",
        answer);
  }

  @Command(
      name = "clone",
      description = "Write a skill into a folder, to edit and update from.",
      footer = {"  skillstream clone acme/review --to ./review"})
  static void cloneSkill(
      @Mixin SkillArgument skill,
      @Option(
              names = "--to",
              paramLabel = "DIR",
              description = "Default: a folder named as its slug.")
          @Nullable Path to,
      @Option(names = "--force", description = "Overwrite files that are there.") boolean force,
      @Mixin Session session)
      throws IOException {
    RemoteSkill remote = new RemoteSkill(session.api().get(skill.address()));
    Path folder = to != null ? to : FolderWriter.inside(Path.of(""), remote.slug());
    Manifest manifest = Manifest.in(folder);
    if (manifest != null && !manifest.skillId().equals(remote.id()) && !force) {
      throw new Stop(folder + " holds another skill; pass --force to replace it");
    }
    new Download(session.api(), remote).editable(new FolderWriter(folder, force), CLONE);
    session.show(
        remote.summary().put("folder", folder.toString()),
        () -> {
          session.terminal.say(
              "cloned " + remote.slug() + " (version " + remote.version() + ") into " + folder);
          session.terminal.table(
              remote.targets().values().stream()
                  .filter(target -> !target.skillId().equals(remote.id()))
                  .map(
                      target ->
                          List.of(
                              "  " + target.type().token(target.id()),
                              target.skillSlug() + "/" + target.path()))
                  .toList());
        });
  }

  @Command(
      name = "duplicate",
      description = "Copy a skill with its files, under new ids.",
      footer = {
        "  skillstream duplicate review --slug review-v2",
        "  skillstream duplicate personal/review --vault acme"
      })
  static void duplicate(
      @Parameters(paramLabel = "SKILL") String skill,
      @Option(names = "--slug", paramLabel = "SLUG", description = "Default: its slug with -copy.")
          @Nullable String slug,
      @Option(names = "--name", paramLabel = "NAME", description = "Default: the same name.")
          @Nullable String name,
      @Option(names = "--vault", paramLabel = "VAULT", description = "The vault to copy into.")
          @Nullable String vault,
      @Mixin Session session)
      throws IOException {
    report(
        session,
        "created",
        session
            .api()
            .post(
                Address.skill(skill, null).then("duplicate"),
                Trees.of("slug", slug, "name", name, "vaultId", vault)));
  }

  @Command(
      name = "delete",
      description = "Show what would break, ask, then delete a skill.",
      footer = {"  skillstream delete old-notes --yes"})
  static void delete(
      @Mixin SkillArgument skill,
      @Option(
              names = {"-y", "--yes"},
              description = "Do not ask.")
          boolean yes,
      @Mixin Session session)
      throws IOException {
    RemoteSkill found = new RemoteSkill(session.api().get(skill.address().with("content", false)));
    Address address = Address.of("skills", found.id());
    if (!yes) {
      broken(session.api().delete(address.with("dryRun", true)), "would break")
          .forEach(session.terminal::note);
      session.terminal.confirm("Delete " + found.slug() + "?");
    }
    JsonNode effect = session.api().delete(address);
    session.show(
        found.summary().setAll((ObjectNode) effect),
        () -> {
          session.terminal.say(
              "deleted "
                  + found.slug()
                  + "; `skillstream restore "
                  + found.id()
                  + "` brings it back");
          if (yes) {
            broken(effect, "broke").forEach(session.terminal::say);
          }
        });
  }

  /** Prints the answer to a write: the skill, or the effect of a dry run. */
  static void report(Session session, String verb, JsonNode answer) {
    if (answer.has("deltaCount")) {
      ToLongFunction<String> links =
          side ->
              answer.path("deltas").valueStream().mapToLong(delta -> delta.path(side).size()).sum();
      session.show(
          answer,
          "would be accepted, adding "
              + Terminal.count(links.applyAsLong("added"), "link")
              + " and removing "
              + links.applyAsLong("removed"));
    } else {
      RemoteSkill skill = new RemoteSkill(answer);
      session.show(
          skill.summary().put("status", verb),
          verb + " " + skill.slug() + " (version " + skill.version() + ", id " + skill.id() + ")");
    }
  }

  private static List<String> broken(JsonNode effect, String verb) {
    int count = effect.path("brokenCount").asInt();
    return Stream.concat(
            Stream.of(
                count == 0
                    ? "no mention " + verb
                    : "mentions " + verb + " in " + Terminal.count(count, "place") + ":"),
            effect
                .path("broken")
                .valueStream()
                .map(
                    broken ->
                        "  "
                            + Session.end(broken.path("source"))
                            + " -> "
                            + Session.end(broken.path("target"))))
        .toList();
  }
}

package dev.skillstream.cli.agents;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.cli.shared.Session;
import dev.skillstream.install.Installer;
import dev.skillstream.install.Lock;
import dev.skillstream.install.LockFile;
import dev.skillstream.install.Project;
import dev.skillstream.install.Resolver;
import dev.skillstream.message.Bundle;
import dev.skillstream.message.Item;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.remote.Address;
import dev.skillstream.report.Stop;
import dev.skillstream.terminal.Terminal;
import dev.skillstream.wire.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public final class InstallCommand {
  private InstallCommand() {}

  /** Where to install. */
  static final class Location {
    @Option(
        names = "--agent",
        paramLabel = "AGENT",
        split = ",",
        converter = Agent.Reader.class,
        description = Agent.NAMES + ". Only their folders are touched. Default: those in the lock.")
    List<Agent> agents = new ArrayList<>();

    @Option(
        names = {"-g", "--global"},
        description = "For you, not for one project.")
    boolean global;

    @Option(
        names = "--project",
        paramLabel = "DIR",
        description = "Default: the nearest folder from here up that has a lock, else this one.")
    @Nullable Path project;

    Project resolve(Terminal terminal) {
      Path globalLock = Project.globalLock(terminal);
      Map<String, Path> own = rootsBy(agent -> agent.place(terminal).root());
      Path base = global ? terminal.home() : projectFolder(terminal);
      Map<String, Path> inProject = rootsBy(agent -> base.resolve(agent.projectFolder()));
      return global
          ? new Project(globalLock, own, base.resolve(Lock.FILE), inProject.values())
          : new Project(base.resolve(Lock.FILE), inProject, globalLock, own.values());
    }

    private Path projectFolder(Terminal terminal) {
      Path given = requireNonNullElse(project, Path.of(""));
      Path above = Project.around(given, terminal.home()).orElse(null);
      if (above == null) {
        return given;
      }
      terminal.remark(
          "note",
          project == null
              ? "the project is "
                  + above
                  + ", which has the lock; `--project .` starts another here"
              : given + " has no lock yet, and lies in the project " + above);
      return project == null ? above : given;
    }

    private static Map<String, Path> rootsBy(Function<Agent, Path> root) {
      return Stream.of(Agent.values()).collect(Collectors.toMap(Words::of, root));
    }
  }

  /** What to do. */
  static final class Task {
    @Parameters(
        paramLabel = "SKILL",
        arity = "0..*",
        description = "A skill, or SKILL@VERSION for an earlier version.")
    List<String> skills = new ArrayList<>();

    @Option(names = "--vault", paramLabel = "VAULT", description = "The vault to look in.")
    @Nullable String vault;

    @Option(
        names = "--with-named",
        description = "Also bring the skills that SKILL names, one step deep.")
    boolean withNamed;

    @Option(
        names = "--update",
        description = "Move on to the present versions: of SKILL, or of all.")
    boolean update;

    @Option(names = "--remove", description = "Take SKILL away, and what only it needed.")
    boolean remove;

    @Option(
        names = "--check",
        description = "Change nothing, and fail if the folders differ from the lock.")
    boolean check;

    @Option(names = "--dry-run", description = "Say what would change, and change nothing.")
    boolean dryRun;

    @Option(names = "--force", description = "Overwrite local edits.")
    boolean force;
  }

  @Command(
      name = "install",
      description = "Put skills, and all that they need, into a project, with a lock.",
      footer = {
        "  skillstream install code-review --agent claude",
        "  skillstream install              # make the folders equal to the lock",
        "  skillstream install --update --dry-run"
      })
  static int run(@Mixin Task task, @Mixin Location location, @Mixin Session session)
      throws IOException {
    if (task.remove && (task.update || task.skills.isEmpty())) {
      throw Stop.usage("--remove takes the skills to remove, and no --update");
    } else if (task.check && (task.update || task.force || !task.skills.isEmpty())) {
      throw Stop.usage(
          "--check compares the folders with the lock, and takes no SKILL, --update or --force");
    } else if (task.withNamed && (task.remove || task.skills.isEmpty())) {
      throw Stop.usage("--with-named goes with the skills to install");
    }
    Project project = location.resolve(session.terminal);
    if ((task.skills.isEmpty() || task.remove) && !Files.exists(project.lockFile())) {
      throw new Stop("there is no " + project.lockFile() + "; name a skill to install");
    }
    boolean conflict = LockFile.hasConflict(project.lockFile());
    if (conflict && task.check) {
      throw new Stop(
          project.lockFile() + " has a merge conflict; `skillstream install` resolves it");
    }
    List<String> agents = location.agents.stream().map(Words::of).distinct().toList();
    Installer.Result result =
        Installer.run(
            session.store(),
            session.terminal,
            project,
            new Installer.Options(agents, task.force, task.check || task.dryRun),
            (resolver, lock) -> {
              requireAgents(project, lock, agents);
              resolve(task, agents, resolver, session);
            });
    session.show(result, () -> print(result, session.terminal));
    if (conflict && !task.dryRun) {
      session.terminal.remark(
          "note",
          "the merge conflict in "
              + Lock.FILE
              + " is resolved with the pins of both sides; `git add` it");
    }
    result
        .whyLost()
        .forEach(
            (skill, why) ->
                session.terminal.remark(
                    "error",
                    skill
                        + " stays at its pinned version: "
                        + why
                        + ". `skillstream install --remove "
                        + skill
                        + "` takes it away"));
    boolean differs = result.skills().stream().anyMatch(one -> !one.status().equals("unchanged"));
    return !result.lost().isEmpty() || (task.check && differs) ? 1 : 0;
  }

  private static void requireAgents(Project project, Lock lock, List<String> given) {
    for (String name : lock.agents()) {
      if (!project.roots().containsKey(name)) {
        throw new Stop(project.lockFile() + " names an agent that is not known: " + name);
      }
    }
    if (given.isEmpty() && lock.agents().isEmpty()) {
      throw Stop.usage("say for which agent: --agent " + Agent.NAMES);
    }
  }

  private static void resolve(Task task, List<String> agents, Resolver resolver, Session session)
      throws IOException {
    List<String> updated = new ArrayList<>();
    for (String given : task.skills) {
      String pinned = resolver.pinned(given);
      String[] parts = given.split("@", 2);
      if (task.remove && pinned == null) {
        throw new Stop(
            given
                + " is not in "
                + Lock.FILE
                + "; a plain `skillstream install` removes any folder that is left of it");
      } else if (task.remove && pinned != null) {
        resolver.remove(pinned, agents);
      } else if (task.update && task.vault == null && !task.withNamed && pinned != null) {
        updated.add(pinned);
      } else if (parts.length > 1 && !parts[1].matches("v?[1-9]\\d{0,8}")) {
        throw Stop.usage("a version is a number, as in " + parts[0] + "@3");
      } else {
        resolver.add(
            idOf(session, Address.skill(parts[0], task.vault)),
            parts.length > 1 ? Integer.valueOf(parts[1].replace("v", "")) : null,
            agents,
            task.withNamed);
      }
    }
    if (task.skills.isEmpty()) {
      resolver.addAgents(agents);
    }
    if (task.update && (task.skills.isEmpty() || !updated.isEmpty())) {
      resolver.update(updated);
    }
  }

  private static String idOf(Session session, Address skill) throws IOException {
    Item found =
        session.api().get(skill.with(SkillMessages.GetQuery.OUTLINE), SkillView.class).item();
    if (!found.vault().isEnabled()) {
      throw new Stop(
          found.slug()
              + " is in a vault that you have not enabled; if you trust it, run `skillstream vault"
              + " enable "
              + found.vault().slug()
              + "`");
    }
    return found.id();
  }

  private static void print(Installer.Result result, Terminal terminal) {
    terminal.table(result.skills().stream().map(InstallCommand::row).toList());
    for (Bundle.Named one : result.named()) {
      terminal.say("not installed, only named: " + one.slug() + " (" + one.place() + ")");
    }
  }

  private static List<String> row(Installer.Change change) {
    return List.of(
        change.status(),
        change.folder(),
        (change.from() == null ? "" : "v" + change.from() + " -> ") + "v" + change.version(),
        change.files().isEmpty() ? change.why() : String.join(", ", change.files()));
  }
}

package dev.skillstream.cli;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.install.Installer;
import dev.skillstream.install.Lock;
import dev.skillstream.message.Item;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.message.SkillView;
import dev.skillstream.remote.Address;
import dev.skillstream.terminal.Stop;
import dev.skillstream.wire.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

final class InstallCommand {
  private InstallCommand() {}

  /** Where to install. */
  static final class Place {
    @Option(
        names = "--agent",
        paramLabel = "AGENT",
        split = ",",
        converter = Agent.Reader.class,
        description = Agent.NAMES + ". Default: those in the lock.")
    List<Agent> agents = new ArrayList<>();

    @Option(
        names = {"-g", "--global"},
        description = "For you, not for one project.")
    boolean global;

    @Option(names = "--project", paramLabel = "DIR", description = "Default: the current folder.")
    Path project = Path.of("");
  }

  @Command(
      name = "install",
      description = "Put skills, and all that they need, into a project, with a lock.",
      footer = {
        "  skillstream install code-review --agent claude",
        "  skillstream install              # the same bytes as the lock names",
        "  skillstream install --update"
      })
  static void run(
      @Parameters(paramLabel = "SKILL", arity = "0..*") @Nullable List<String> given,
      @Mixin Place place,
      @Option(names = "--vault", paramLabel = "VAULT", description = "The vault to look in.")
          @Nullable String vault,
      @Option(
              names = "--update",
              description = "Move on to the present versions: of SKILL, or of all.")
          boolean update,
      @Option(names = "--remove", description = "Take SKILL away, and what only it needed.")
          boolean remove,
      @Option(names = "--force", description = "Overwrite local edits.") boolean force,
      @Mixin Session session)
      throws IOException {
    List<String> skills = requireNonNullElse(given, List.of());
    Path file =
        (place.global
                ? session.terminal.folder("XDG_CONFIG_HOME", ".config").resolve("skillstream")
                : place.project)
            .resolve(Lock.FILE);
    Lock lock = Lock.read(file);
    List<Agent> agents =
        Stream.concat(lock.agents().stream().map(name -> known(name, file)), place.agents.stream())
            .distinct()
            .sorted()
            .toList();
    if (remove && (update || skills.isEmpty())) {
      throw Stop.usage("--remove takes the skills to remove, and no --update");
    } else if ((skills.isEmpty() || remove) && !Files.exists(file)) {
      throw new Stop("there is no " + file + "; name a skill to install");
    } else if (agents.isEmpty()) {
      throw Stop.usage("say for which agent: --agent " + Agent.NAMES);
    }
    Installer installer = new Installer(session.store(), lock);
    List<String> ids = new ArrayList<>();
    for (String skill : skills) {
      if (remove) {
        installer.remove(skill);
      } else {
        Lock.Pin pinned = update && vault == null ? lock.skills().get(skill) : null;
        ids.add(pinned != null ? pinned.id() : idOf(session, Address.skill(skill, vault)));
      }
    }
    if (!ids.isEmpty()) {
      installer.add(ids);
    } else if (update) {
      installer.update();
    }
    Set<Path> roots =
        agents.stream()
            .map(
                agent ->
                    place.global
                        ? agent.place(session.terminal).root()
                        : place.project.resolve(agent.projectFolder()))
            .collect(Collectors.toCollection(LinkedHashSet::new));
    show(
        session,
        installer.apply(agents.stream().map(Words::of).toList(), roots, file, force),
        lock);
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

  private static Agent known(String name, Path file) {
    try {
      return new Agent.Reader().convert(name);
    } catch (picocli.CommandLine.TypeConversionException e) {
      throw new Stop(file + " names an agent that is not known: " + name);
    }
  }

  private static void show(Session session, Installer.Result result, Lock before) {
    session.show(
        result,
        () -> {
          session.terminal.table(
              result.skills().stream()
                  .map(
                      change -> {
                        Lock.Pin old = before.skills().get(change.folder());
                        return List.of(
                            change.status(),
                            change.folder(),
                            (old == null || old.version() == change.version()
                                    ? ""
                                    : "v" + old.version() + " -> ")
                                + "v"
                                + change.version(),
                            change.files().isEmpty()
                                ? change.why()
                                : String.join(", ", change.files()));
                      })
                  .toList());
          result
              .named()
              .forEach(
                  one ->
                      session.terminal.say(
                          "not installed, only named: " + one.slug() + " (" + one.place() + ")"));
        });
  }
}

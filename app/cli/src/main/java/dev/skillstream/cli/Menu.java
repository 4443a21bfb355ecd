package dev.skillstream.cli;

import dev.skillstream.cli.access.InviteCommand;
import dev.skillstream.cli.access.LoginCommand;
import dev.skillstream.cli.access.LogoutCommand;
import dev.skillstream.cli.access.TokenCommand;
import dev.skillstream.cli.access.UserCommand;
import dev.skillstream.cli.access.VaultCommand;
import dev.skillstream.cli.access.VaultsCommand;
import dev.skillstream.cli.access.WhoamiCommand;
import dev.skillstream.cli.agents.InstallCommand;
import dev.skillstream.cli.agents.McpCommand;
import dev.skillstream.cli.agents.ShareCommand;
import dev.skillstream.cli.agents.SyncCommand;
import dev.skillstream.cli.agents.UsageCommand;
import dev.skillstream.cli.edit.CloneCommand;
import dev.skillstream.cli.edit.CreateCommand;
import dev.skillstream.cli.edit.DeleteCommand;
import dev.skillstream.cli.edit.DeprecateCommand;
import dev.skillstream.cli.edit.DuplicateCommand;
import dev.skillstream.cli.edit.LinkCommand;
import dev.skillstream.cli.edit.ProposalCommand;
import dev.skillstream.cli.edit.RenameCommand;
import dev.skillstream.cli.edit.SubmitCommand;
import dev.skillstream.cli.edit.UpdateCommand;
import dev.skillstream.cli.find.CompleteCommand;
import dev.skillstream.cli.find.GetCommand;
import dev.skillstream.cli.find.ListCommand;
import dev.skillstream.cli.find.SearchCommand;
import dev.skillstream.cli.graph.GraphCommand;
import dev.skillstream.cli.graph.LinksCommand;
import dev.skillstream.cli.graph.ReferencesCommand;
import dev.skillstream.cli.graph.ReportCommand;
import dev.skillstream.cli.history.ActivityCommand;
import dev.skillstream.cli.history.DiffCommand;
import dev.skillstream.cli.history.HistoryCommand;
import dev.skillstream.cli.history.PurgeCommand;
import dev.skillstream.cli.history.ReplayCommand;
import dev.skillstream.cli.history.RestoreCommand;
import dev.skillstream.cli.history.RevertCommand;
import dev.skillstream.cli.history.UndoCommand;
import dev.skillstream.cli.operate.BackupCommand;
import dev.skillstream.cli.operate.CheckCommand;
import dev.skillstream.cli.operate.DeadLettersCommand;
import dev.skillstream.cli.operate.RebuildCommand;
import dev.skillstream.cli.operate.ServeCommand;
import dev.skillstream.cli.operate.ServerElsewhere;
import dev.skillstream.cli.repository.ExportCommand;
import dev.skillstream.cli.repository.ImportCommand;
import dev.skillstream.cli.repository.RewriteLinksCommand;
import dev.skillstream.cli.repository.ValidateCommand;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;

/**
 * The commands by task, one for each job. Those that overlap with another, or are seldom needed,
 * are under "More". Each is a class with one static method, or with several for its subcommands.
 */
final class Menu {
  private static final List<Section> SECTIONS =
      List.of(
          new Section(
              "Work with a repository",
              ValidateCommand.class,
              ImportCommand.class,
              ExportCommand.class),
          new Section(
              "Give skills to agents",
              InstallCommand.class,
              McpCommand.class,
              ShareCommand.class,
              UsageCommand.class),
          new Section(
              "Find and read",
              SearchCommand.class,
              ListCommand.class,
              GetCommand.class,
              ReferencesCommand.class,
              GraphCommand.class,
              ReportCommand.class),
          new Section(
              "Change a skill",
              CloneCommand.class,
              UpdateCommand.class,
              RenameCommand.class,
              DeprecateCommand.class,
              LinkCommand.class,
              ProposalCommand.class,
              DeleteCommand.class),
          new Section(
              "Use the history",
              ActivityCommand.class,
              UndoCommand.class,
              HistoryCommand.class,
              DiffCommand.class,
              RevertCommand.class,
              RestoreCommand.class,
              PurgeCommand.class,
              ReplayCommand.class),
          new Section(
              "Manage access",
              LoginCommand.class,
              VaultCommand.class,
              InviteCommand.class,
              UserCommand.class,
              TokenCommand.class),
          new Section(
              "Operate",
              ServeCommand.class,
              BackupCommand.class,
              CheckCommand.class,
              RebuildCommand.class),
          new Section(
              "More",
              CreateCommand.class,
              DuplicateCommand.class,
              SyncCommand.class,
              LinksCommand.class,
              RewriteLinksCommand.class,
              CompleteCommand.class,
              VaultsCommand.class,
              WhoamiCommand.class,
              LogoutCommand.class,
              SubmitCommand.class,
              DeadLettersCommand.class,
              CompletionCommand.class));

  private record Section(String title, List<Class<?>> commands) {
    Section(String title, Class<?>... commands) {
      this(title, List.of(commands));
    }
  }

  private Menu() {}

  /**
   * Reading every command's options takes longer than most commands run, so only one's are read.
   */
  static void addTo(CommandLine root, String wanted, CommandLine.IFactory factory) {
    List<Class<?>> all = SECTIONS.stream().flatMap(section -> section.commands.stream()).toList();
    List<Class<?>> chosen =
        all.stream()
            .filter(type -> type != CompletionCommand.class && nameOf(type).equals(wanted))
            .toList();
    for (Class<?> type : chosen.isEmpty() ? all : chosen) {
      CommandLine line = new CommandLine(definitionOf(type), factory);
      line.getCommandSpec().usageMessage().sortOptions(false).abbreviateSynopsis(true);
      if (line.getCommandSpec().usageMessage().footer().length > 0) {
        line.getCommandSpec().usageMessage().footerHeading("%nExamples:%n");
      }
      root.addSubcommand(nameOf(type), line);
    }
    root.getHelpSectionMap()
        .put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING, help -> "");
    root.getHelpSectionMap()
        .put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST, Menu::list);
  }

  private static Object definitionOf(Class<?> type) {
    if (type == ServeCommand.class && !ServerElsewhere.isServerHere()) {
      return ServerElsewhere.class;
    }
    return type.isAnnotationPresent(CommandLine.Command.class)
        ? type
        : CommandLine.getCommandMethods(type, "run").get(0);
  }

  private static String list(CommandLine.Help help) {
    StringBuilder text = new StringBuilder();
    for (Section section : SECTIONS) {
      Map<String, CommandLine.Help> commands = new LinkedHashMap<>();
      section.commands.stream()
          .map(Menu::nameOf)
          .forEach(name -> commands.put(name, help.subcommands().get(name)));
      text.append(help.createHeading("%n" + section.title + ":%n"))
          .append(help.commandList(commands));
    }
    return text.toString();
  }

  /** RewriteLinksCommand is rewrite-links. */
  private static String nameOf(Class<?> type) {
    StringBuilder name = new StringBuilder();
    type.getSimpleName()
        .replace("Command", "")
        .chars()
        .forEach(
            c ->
                name.append(Character.isUpperCase(c) && !name.isEmpty() ? "-" : "")
                    .append(Character.toLowerCase((char) c)));
    return name.toString();
  }
}

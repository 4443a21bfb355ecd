package dev.skillstream.cli;

import picocli.CommandLine.Command;

@Command(
    name = "completion",
    mixinStandardHelpOptions = true,
    description = {
      "Print a completion script for bash and zsh.",
      "Use it with: source <(skillstream completion)"
    })
final class CompletionCommand extends picocli.AutoComplete.GenerateCompletion {}

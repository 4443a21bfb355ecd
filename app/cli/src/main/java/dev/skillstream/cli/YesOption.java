package dev.skillstream.cli;

import picocli.CommandLine.Option;

/** For a command that would otherwise ask first. */
final class YesOption {
  @Option(
      names = {"-y", "--yes"},
      description = "Do not ask.")
  boolean given;
}

package dev.skillstream.cli.shared;

import picocli.CommandLine.Option;

/** For a command that would otherwise ask first. */
public final class YesOption {
  @Option(
      names = {"-y", "--yes"},
      description = "Do not ask.")
  public boolean given;
}

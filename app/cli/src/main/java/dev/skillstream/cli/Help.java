package dev.skillstream.cli;

/** Descriptions that several commands' options share. */
final class Help {
  static final String AT = "As it was then: an ISO time, a date, an age such as 2h, or git:COMMIT.";
  static final String ONE_VAULT = "Only this vault.";
  static final String OWN_VAULT = "Default: the personal vault.";

  private Help() {}

  static final String EXPIRES = "A span such as 30d, a date or an ISO time. Default: never.";
}

package dev.skillstream.cli.shared;

import static java.util.Objects.requireNonNullElse;

/** Descriptions that several commands' options share. */
public final class Help {
  public static final String AT =
      "As it was then: an ISO time, a date, an age such as 2h, or git:COMMIT.";
  public static final String ONE_VAULT = "Only this vault.";
  public static final String OWN_VAULT = "Default: the personal vault.";

  private Help() {}

  public static final String EXPIRES = "A span such as 30d, a date or an ISO time. Default: never.";

  public static String version() {
    return requireNonNullElse(Help.class.getPackage().getImplementationVersion(), "(unreleased)");
  }
}

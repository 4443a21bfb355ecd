package dev.skillstream.report;

import static java.util.Objects.requireNonNullElse;

import dev.skillstream.finding.Finding;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.List;

/** Ends a command with a sentence for its user, never a stack trace. */
public class Stop extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<Finding> findings;
  private final int exitCode;

  public Stop(String message) {
    this(message, List.of(), 1);
  }

  public Stop(String message, List<Finding> findings, int exitCode) {
    super(message, null, false, false);
    this.findings = findings;
    this.exitCode = exitCode;
  }

  /** The command was called wrongly. */
  public static Stop usage(String message) {
    return new Stop(message, List.of(), 2);
  }

  /** The person who was asked does not want a secret or hidden text to be sent. */
  public static Stop unsent() {
    return new Stop("nothing was sent; remove or allow what was found, or pass --yes");
  }

  /** Says what went wrong with a file, where Java would only name it. */
  public static Stop of(IOException e) {
    String fault =
        e instanceof NoSuchFileException
            ? " does not exist"
            : e instanceof AccessDeniedException
                ? ": permission denied"
                : e instanceof FileAlreadyExistsException
                    ? " already exists"
                    : e instanceof NotDirectoryException ? " is not a folder" : "";
    return new Stop(requireNonNullElse(e.getMessage(), e.getClass().getSimpleName()) + fault);
  }

  /** Its details, or itself as the only one. */
  public List<Finding> findings() {
    return findings.isEmpty()
        ? List.of(Finding.error("failed", String.valueOf(getMessage()), null, null))
        : findings;
  }

  /** Whether a command over a collection has no reason to go on with its other skills. */
  public boolean wouldHitEverySkill() {
    return false;
  }

  /** Whether trying again later may help. */
  public boolean isPassing() {
    return false;
  }

  /** Whether a write was refused because what it was based on has changed. */
  public boolean isStale() {
    return false;
  }

  public int exitCode() {
    return exitCode;
  }
}

package dev.skillstream.testbed;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The folders that tests read and write, and the PostgreSQL that those of one JVM share. */
public final class Workspace {
  /** The top of the checkout. */
  public static final Path CHECKOUT =
      Path.of(System.getProperty("skillstream.checkout", "../..")).toAbsolutePath().normalize();

  /** This JVM's own folder. It is kept, so that logs can be read after a failure. */
  public static final Path WORK =
      Path.of("target", "run-" + System.currentTimeMillis() + "-" + ProcessHandle.current().pid())
          .toAbsolutePath();

  /** The examples, or the collection given by {@code -Dcorpus=DIR -Dcorpus.skills=COUNT}. */
  public static final Path CORPUS =
      CHECKOUT.resolve(System.getProperty("corpus", "examples/skills")).normalize();

  private static @Nullable Postgres postgres;

  private Workspace() {}

  /** Starts it at the first call, and skips the calling test if it is not installed. */
  public static synchronized Postgres postgres() throws IOException {
    Programs.require("PostgreSQL", Postgres.programs());
    if (postgres == null) {
      postgres = new Postgres(WORK.resolve("postgres"), false);
    }
    return postgres;
  }
}

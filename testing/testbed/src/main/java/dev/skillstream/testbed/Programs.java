package dev.skillstream.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The real programs that tests need. With {@code -Dprograms.required}, a missing one fails instead
 * of skipping.
 */
public final class Programs {
  private static final Set<String> REPORTED = ConcurrentHashMap.newKeySet();

  private Programs() {}

  /** The first of these on the PATH or in /usr/sbin. */
  public static Path find(String... names) {
    return require(
        names[0],
        Stream.concat(
                Stream.of(System.getenv("PATH").split(File.pathSeparator)), Stream.of("/usr/sbin"))
            .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst());
  }

  public static Path require(String name, Optional<Path> found) {
    if (found.isEmpty() && REPORTED.add(name)) {
      System.out.println("SKIPPED: every test that needs " + name + ", which is not installed.");
    }
    assertThat(found.isPresent() || System.getProperty("programs.required") == null)
        .as("%s is required, and is not installed", name)
        .isTrue();
    assumeTrue(found.isPresent(), name + " is not installed");
    return found.get();
  }
}

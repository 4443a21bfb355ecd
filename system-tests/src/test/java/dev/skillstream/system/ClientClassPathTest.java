package dev.skillstream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Client commands run without the jars that only a server needs. */
class ClientClassPathTest {
  private static final String SERVER_JARS =
      "(kafka|rocksdb|jetty|javalin|lucene|sqlite|postgresql|Hikari|flyway|server|catalog|tables|projector|discovery|http|command-api|agents|console|link-graph-stream|client).*";

  @Test
  void validateAndGetNeedNoKafkaNoServerAndNoDatabase() throws Exception {
    Person person = Backend.SQLITE.newUser();
    person
        .cli(
            "import",
            Path.of(System.getProperty("skillstream.installed"), "examples/skills").toString())
        .ok();
    assertThat(run(person, "validate", "templates")).contains("validation passed");
    assertThat(run(person, "get", "code-review")).contains("checklist");
  }

  private static String run(Person person, String... arguments) throws Exception {
    Path home = Path.of(System.getProperty("skillstream.installed"));
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin/java").toString(), "-cp"));
    try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
      command.add(
          jars.filter(jar -> !jar.getFileName().toString().matches(SERVER_JARS))
              .map(Path::toString)
              .collect(Collectors.joining(":")));
    }
    command.add("dev.skillstream.cli.Main");
    command.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
    builder.environment().putAll(person.environment());
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}

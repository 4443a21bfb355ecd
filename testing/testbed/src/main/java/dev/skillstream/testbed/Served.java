package dev.skillstream.testbed;

import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One {@code skillstream serve}, run by the real launcher of the unpacked archive. */
public record Served(Child process, Path data, int port, int kafkaPort) implements AutoCloseable {
  /**
   * The environment of a server whose broker syncs every write. Others do so only without {@code
   * -Dtestbed.noFsync}, which the system tests set.
   */
  public static final Map<String, String> DURABLE = Map.of("SKILLSTREAM_NO_FSYNC", "false");

  /**
   * The environment of a server with the launcher's own JVM options, for one that lives long or is
   * given the largest commands. Others get those of {@code -Dtestbed.javaOptions}, with which the
   * system tests turn the optimising compiler off: it takes two fifths of a start's processor time.
   */
  public static final Map<String, String> OPTIMISED = Map.of("SKILLSTREAM_JAVA_OPTS", "");

  public static Path installed() {
    return Path.of(
        requireNonNull(System.getProperty("skillstream.installed"), "run this through Maven"));
  }

  /** Starts one, with {@code folder} as its home, and does not wait for it. */
  public static Served start(Path folder, Map<String, String> environment, String... arguments)
      throws IOException {
    return start(
        installed().resolve("skillstream"),
        folder,
        Child.freePort(),
        Child.freePort(),
        environment,
        arguments);
  }

  /** The same, with the launcher of another installation. */
  public static Served start(Path launcher, Path folder, String... arguments) throws IOException {
    return start(launcher, folder, Child.freePort(), Child.freePort(), Map.of(), arguments);
  }

  private static Served start(
      Path launcher,
      Path folder,
      int port,
      int kafkaPort,
      Map<String, String> environment,
      String... arguments)
      throws IOException {
    awaitClassArchive(folder);
    Path data = folder.resolve("data");
    Map<String, String> all = new HashMap<>(environment);
    all.putIfAbsent("SKILLSTREAM_NO_FSYNC", System.getProperty("testbed.noFsync", "false"));
    Optional.ofNullable(System.getProperty("testbed.javaOptions"))
        .ifPresent(options -> all.putIfAbsent("SKILLSTREAM_JAVA_OPTS", options));
    all.put("HOME", folder.toString());
    List<String> command =
        Stream.concat(
                Stream.of(
                    launcher.toString(),
                    "serve",
                    "--data",
                    data.toString(),
                    "--port",
                    Integer.toString(port),
                    "--kafka-port",
                    Integer.toString(kafkaPort)),
                Stream.of(arguments))
            .toList();
    return new Served(new Child(command, all, folder.resolve("output.txt")), data, port, kafkaPort);
  }

  /**
   * Servers that start together on a new installation would each make the launcher's training run.
   */
  private static synchronized void awaitClassArchive(Path folder) throws IOException {
    try (DirectoryStream<Path> made = Files.newDirectoryStream(installed(), "serve-*.jsa")) {
      if (!made.iterator().hasNext()) {
        // The launcher trains first, and the server then refuses the port.
        Child training =
            new Child(
                List.of(installed().resolve("skillstream").toString(), "serve", "--port", "0"),
                Map.of(),
                folder.resolve("training.txt"));
        await().atMost(Duration.ofMinutes(4)).until(() -> !training.isAlive());
      }
    }
  }

  /** Runs {@code serve} again on the same folder and ports, with other options. */
  public Served again(Map<String, String> environment, String... arguments) throws IOException {
    return start(
        installed().resolve("skillstream"),
        requireNonNull(data.getParent()),
        port,
        kafkaPort,
        environment,
        arguments);
  }

  /** What it printed, once it has refused to run. */
  public String refusal() throws IOException, InterruptedException {
    if (process.awaitExit() != 1) {
      throw new IllegalStateException("serve did not fail: " + process.output());
    }
    return process.output();
  }

  public String url() {
    return "http://127.0.0.1:" + port;
  }

  public String kafka() {
    return "127.0.0.1:" + kafkaPort;
  }

  public Http admin() throws IOException {
    return new Http(url(), Files.readString(data.resolve("admin.token")).strip());
  }

  public boolean isReady() {
    try {
      return new Http(url(), null).send("GET", "/health/ready", null).status() == 200;
    } catch (UncheckedIOException notListening) {
      return false;
    }
  }

  public Served awaitReady() throws IOException {
    await()
        .atMost(Duration.ofMinutes(4))
        .pollInterval(Duration.ofMillis(50))
        .until(() -> !process.isAlive() || isReady());
    if (!process.isAlive()) {
      throw new IllegalStateException("serve ended: " + process.output());
    }
    return this;
  }

  @Override
  public void close() {
    process.close();
  }
}

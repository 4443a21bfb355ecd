package dev.skillstream.testbed;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A process that the testbed started. All of them end with the JVM. */
public final class Child implements AutoCloseable {
  private static final Set<Integer> GIVEN_PORTS = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () ->
                    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly)));
  }

  private final ProcessBuilder builder;
  private final Path output;
  private Process process;

  /** Starts it, with its output appended to a file. */
  public Child(List<String> command, Map<String, String> environment, Path output)
      throws IOException {
    this.output = output;
    Files.createDirectories(output.getParent());
    builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(output.toFile()));
    builder
        .environment()
        .keySet()
        .removeIf(
            name ->
                name.startsWith("XDG_")
                    || (name.startsWith("SKILLSTREAM_") && !name.equals("SKILLSTREAM_JAVA_OPTS")));
    builder.environment().putAll(environment);
    process = builder.start();
  }

  /** The command line that runs a class of this JVM's class path in a small JVM of its own. */
  public static List<String> java(String... arguments) {
    return Stream.concat(
            Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx400m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1"),
            Stream.of(arguments))
        .toList();
  }

  /**
   * For a program that refuses to run as root. In a user namespace of its own it is nobody, and can
   * still use our files.
   */
  public static List<String> notAsRoot(List<String> command) {
    return System.getProperty("user.name").equals("root")
        ? Stream.concat(Stream.of("unshare", "--user"), command.stream()).toList()
        : command;
  }

  /**
   * A free port below the range that outgoing connections take theirs from. A port stays free for a
   * while after it is chosen, so none is given out twice.
   */
  public static int freePort() {
    while (true) {
      int port = ThreadLocalRandom.current().nextInt(10_000, 32_000);
      try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        if (GIVEN_PORTS.add(probe.getLocalPort())) {
          return port;
        }
      } catch (IOException taken) {
        Thread.onSpinWait();
      }
    }
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public String output() throws IOException {
    return Files.readString(output);
  }

  public int awaitExit() throws InterruptedException {
    if (!process.waitFor(3, TimeUnit.MINUTES)) {
      throw new IllegalStateException(builder.command() + " did not end");
    }
    return process.exitValue();
  }

  /** SIGKILL. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** SIGTERM; returns the exit code. */
  public int stop() throws InterruptedException {
    process.destroy();
    return awaitExit();
  }

  public void signal(String name) throws IOException, InterruptedException {
    new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid()).start().waitFor();
  }

  /** Runs the same command again, after the process has ended. */
  public void restart() throws IOException {
    process = builder.start();
  }

  @Override
  public void close() {
    kill();
  }
}

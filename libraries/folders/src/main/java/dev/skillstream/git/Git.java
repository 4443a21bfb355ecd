package dev.skillstream.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.report.Stop;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/** Runs git in one folder. It is given arguments, never a shell line. */
record Git(Path folder, Map<String, String> environment) {
  /** How a command ended. */
  record Answer(int exitCode, String out, String error) {}

  /** The parts of an output that was asked for with -z. */
  static Stream<String> fields(String output) {
    return Stream.of(output.split("\0", -1)).filter(field -> !field.isEmpty());
  }

  static int exitCodeOf(Process git) {
    return git.onExit().join().exitValue();
  }

  String run(String... arguments) throws IOException {
    Answer answer = ask(List.of(arguments));
    if (answer.exitCode != 0) {
      throw new Stop("git " + arguments[0] + " failed: " + answer.error);
    }
    return answer.out;
  }

  Answer ask(List<String> arguments) throws IOException {
    return answerOf(start(arguments));
  }

  /** As {@link #ask(List)}, for a command that reads lines. */
  Answer ask(List<String> arguments, Collection<String> lines) throws IOException {
    Path input = Files.createTempFile("skillstream-git", ".txt");
    try {
      Files.writeString(input, String.join("\n", lines) + "\n");
      return answerOf(start(arguments).redirectInput(input.toFile()));
    } finally {
      Files.delete(input);
    }
  }

  static Answer answerOf(ProcessBuilder command) throws IOException {
    Process git;
    try {
      git = command.start();
    } catch (IOException e) {
      throw new Stop("this needs git on the PATH");
    }
    try (InputStream out = git.getInputStream();
        InputStream err = git.getErrorStream()) {
      git.getOutputStream().close();
      // Both are read at once, since git stops when either pipe is full.
      FutureTask<byte[]> errors = new FutureTask<>(err::readAllBytes);
      new Thread(errors, "git-errors").start();
      String text = new String(out.readAllBytes(), UTF_8);
      return new Answer(exitCodeOf(git), text, new String(errors.get(), UTF_8).strip());
    } catch (InterruptedException | ExecutionException e) {
      throw new IOException("git's answer could not be read", e);
    }
  }

  ProcessBuilder start(List<String> arguments) {
    // A folder that someone was sent may have a .git whose settings name a program as its monitor.
    Stream<String> always =
        Stream.of(
            "git",
            "--literal-pathspecs",
            "--no-optional-locks",
            "-c",
            "core.fsmonitor=",
            "-C",
            folder.toAbsolutePath().toString());
    ProcessBuilder git = new ProcessBuilder(Stream.concat(always, arguments.stream()).toList());
    git.environment().putAll(environment);
    // A hook runs with these set relative to its own folder, which need not be the given one.
    git.environment().keySet().removeAll(Set.of("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"));
    return git;
  }
}

package dev.skillstream.server;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.rolling.FixedWindowRollingPolicy;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy;
import ch.qos.logback.core.util.FileSize;
import dev.skillstream.folder.SafeFiles;
import dev.skillstream.report.Stop;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A server's folder, held by one process at a time. */
final class DataFolder implements AutoCloseable {
  private static final String FORMAT = "4";
  private static final Set<String> READABLE = Set.of("1", "2", "3", FORMAT);

  final Path root;
  private final FileChannel lock;

  DataFolder(Path given) throws IOException {
    root = given.toAbsolutePath().normalize();
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw new Stop("the data folder " + root + " is a file");
    } else if (!Files.exists(root) && SafeFiles.isPosix(Files.createDirectories(root))) {
      Files.setPosixFilePermissions(root, PosixFilePermissions.fromString("rwx------"));
    }
    lock =
        FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (!tryLock()) {
        throw new Stop(
            "the data folder "
                + root
                + " is in use by another server; stop that one, or choose another with --data");
      }
      String format = remembered("format", FORMAT);
      if (!READABLE.contains(format)) {
        throw new Stop(
            "the data folder "
                + root
                + " has format "
                + format
                + ", which needs a later version of Skillstream");
      }
      Utils.delete(scratch().toFile());
      Files.createDirectories(scratch());
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Keeps earlier versions out, before anything is written that they cannot read. */
  void raiseFormat() throws IOException {
    if (!remembered("format", FORMAT).equals(FORMAT)) {
      SafeFiles.writePrivate(root.resolve("format"), FORMAT + "\n");
    }
  }

  /** Emptied at each start. */
  Path scratch() {
    return root.resolve("skillstream-scratch");
  }

  Path logFile() {
    return root.resolve("logs/server.log");
  }

  /** A value that is chosen on the first start, and the same on every later one. */
  String remembered(String name, String ifNew) throws IOException {
    Path file = root.resolve(name);
    if (!Files.exists(file)) {
      SafeFiles.writePrivate(file, ifNew + "\n");
    }
    return Files.readString(file).strip();
  }

  /**
   * Sends all logging, Kafka's too, to three rotating files of 20 MB, and on request to standard
   * error.
   */
  void takeLogging(boolean toStderr) {
    // Lucene logs this way, and on later JDKs would tell the terminal about its choice of
    // instructions.
    java.util.logging.LogManager.getLogManager().reset();
    LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
    PatternLayoutEncoder encoder = new PatternLayoutEncoder();
    encoder.setContext(context);
    encoder.setPattern("%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level [%thread] %logger{30} %msg%n");
    encoder.start();
    RollingFileAppender<ILoggingEvent> file = new RollingFileAppender<>();
    file.setContext(context);
    file.setFile(logFile().toString());
    file.setEncoder(encoder);
    FixedWindowRollingPolicy rolling = new FixedWindowRollingPolicy();
    rolling.setContext(context);
    rolling.setParent(file);
    rolling.setFileNamePattern(logFile().toString().replaceAll("[%()\\\\]", "\\\\$0") + ".%i");
    rolling.setMaxIndex(2);
    rolling.start();
    SizeBasedTriggeringPolicy<ILoggingEvent> trigger = new SizeBasedTriggeringPolicy<>();
    trigger.setContext(context);
    trigger.setMaxFileSize(FileSize.valueOf("20MB"));
    trigger.start();
    file.setRollingPolicy(rolling);
    file.setTriggeringPolicy(trigger);
    file.start();
    context.getLogger(Logger.ROOT_LOGGER_NAME).detachAndStopAllAppenders();
    context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(file);
    if (toStderr) {
      ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
      console.setContext(context);
      console.setEncoder(encoder);
      console.setTarget("System.err");
      console.start();
      context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(console);
    }
    context
        .getLogger(Logger.ROOT_LOGGER_NAME)
        .setLevel(Level.toLevel(System.getProperty("skillstream.log"), Level.WARN));
    context.getLogger("dev.skillstream").setLevel(Level.INFO);
  }

  private boolean tryLock() throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}

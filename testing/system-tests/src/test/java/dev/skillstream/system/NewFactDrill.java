package dev.skillstream.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skillstream.cli.CliUser;
import dev.skillstream.event.Event;
import dev.skillstream.testbed.Folders;
import dev.skillstream.testbed.Served;
import dev.skillstream.wire.BuiltInRegistry;
import dev.skillstream.wire.Cluster;
import dev.skillstream.wire.EventFile;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.TopicScan;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows the recipe in docs/design.md with a made-up fact, on a server that ships its schema. */
class NewFactDrill {
  private static final Schema WEATHER =
      SchemaBuilder.record("WeatherNoted")
          .namespace("dev.skillstream.fact")
          .fields()
          .requiredString("sky")
          .endRecord();

  @TempDir Path work;

  @Test
  void aNewFactAndAnUnknownOneSurviveRestoreCheckRebuildAndBackup() throws Exception {
    int id = new BuiltInRegistry().all().size() + 1;
    GenericRecord fact = new GenericData.Record(WEATHER);
    fact.put("sky", "clear");
    ByteBuffer known =
        new BinaryMessageEncoder<GenericRecord>(GenericData.get(), WEATHER).encode(fact);
    ByteBuffer unknown = ByteBuffer.wrap(new byte[] {0, 0, 0, 3, 0, 42});
    ReleasedData.unpack("0.2.0", work);
    Path backup = withFacts(work.resolve("store.backup"), List.of(known, unknown));
    try (Served refusing =
        Served.start(work.resolve("older"), Map.of(), "--restore", backup.toString())) {
      assertThat(refusing.refusal()).contains("a later version");
    }
    Path launcher = installationShipping("dev/skillstream/wire/registry/" + id + ".avsc");
    try (Served server =
        Served.start(launcher, work.resolve("newer"), "--restore", backup.toString())
            .awaitReady()) {
      CliUser admin = new CliUser("", "admin", server.admin());
      admin.cli("check").ok();
      assertThat(admin.cli("rebuild").ok().out()).contains("mended 0 differences");
      // This test's own classes do not ship the fact, so they stand for a reader that skips it.
      Cluster cluster = Cluster.at(server.kafka(), server.url() + "/registry");
      List<byte[]> headers = new ArrayList<>();
      try (TopicScan scan = new TopicScan(cluster, cluster.topics().events())) {
        scan.forEach(
            record -> {
              record
                  .headers()
                  .headers(Facts.FACT_HEADER)
                  .forEach(header -> headers.add(header.value()));
              Optional.ofNullable(Facts.read(cluster.wire(), record))
                  .ifPresent(event -> assertThat(Facts.all(event)).isEqualTo(Facts.of(event)));
            });
      }
      assertThat(headers).hasSize(2);
      assertThat(headers.get(1)).isEqualTo(unknown.array());
      Schema served = cluster.wire().registry().schemaOf(ByteBuffer.wrap(headers.get(0)).getInt(1));
      assertThat(
              new GenericDatumReader<GenericRecord>(served)
                  .read(
                      null,
                      DecoderFactory.get()
                          .binaryDecoder(headers.get(0), 5, headers.get(0).length - 5, null)))
          .isEqualTo(fact);
      Path again = work.resolve("again.backup");
      admin.cli("backup", again).ok();
      assertThat(
              eventsOf(again).stream()
                  .flatMap(event -> ((List<?>) event.get("laterFacts")).stream())
                  .toList())
          .isEqualTo(List.of(known, unknown));
    }
  }

  /** The launcher of a copy of the archive that has one more jar, with the made-up schema. */
  private Path installationShipping(String resource) throws IOException {
    Path lib = Files.createDirectories(work.resolve("installed/lib"));
    try (Stream<Path> jars = Files.list(Served.installed().resolve("lib"))) {
      for (Path jar : jars.toList()) {
        Files.createSymbolicLink(lib.resolve(jar.getFileName()), jar);
      }
    }
    try (java.util.zip.ZipOutputStream jar =
        new java.util.zip.ZipOutputStream(Files.newOutputStream(lib.resolve("weather.jar")))) {
      jar.putNextEntry(new java.util.zip.ZipEntry(resource));
      jar.write(WEATHER.toString().getBytes(UTF_8));
    }
    Folders.write(lib.getParent(), "templates/guide/SKILL.md", Folders.page("guide", ""));
    // An empty class archive under the launcher's name for it spares the training run.
    try (DirectoryStream<Path> archives =
        Files.newDirectoryStream(Served.installed(), "serve-*.jsa")) {
      for (Path archive : archives) {
        Files.createFile(lib.resolveSibling(archive.getFileName()));
      }
    }
    return Files.copy(
        Served.installed().resolve("skillstream"),
        lib.resolveSibling("skillstream"),
        StandardCopyOption.COPY_ATTRIBUTES);
  }

  /** A copy of a backup in today's format, whose last event has these facts. */
  private Path withFacts(Path backup, List<ByteBuffer> facts) throws IOException {
    Path copy = work.resolve("facts.backup");
    try (InputStream in = Files.newInputStream(backup);
        OutputStream out = Files.newOutputStream(copy)) {
      EventFile.Writer writer = EventFile.Writer.ofBackup(out);
      for (Iterator<Event> events = EventFile.read(in); events.hasNext(); ) {
        writer.write(events.next());
      }
      writer.finish();
    }
    List<GenericRecord> events = eventsOf(copy);
    events.get(events.size() - 1).put("laterFacts", facts);
    try (DataFileWriter<GenericRecord> writer =
        new DataFileWriter<GenericRecord>(new GenericDatumWriter<>())
            .create(events.get(0).getSchema(), new GZIPOutputStream(Files.newOutputStream(copy)))) {
      for (GenericRecord event : events) {
        writer.append(event);
      }
    }
    return copy;
  }

  private static List<GenericRecord> eventsOf(Path backup) throws IOException {
    List<GenericRecord> events = new ArrayList<>();
    try (DataFileStream<GenericRecord> file =
        new DataFileStream<>(
            new GZIPInputStream(Files.newInputStream(backup)), new GenericDatumReader<>())) {
      file.forEach(events::add);
    }
    return events;
  }
}

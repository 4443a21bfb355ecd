package dev.skillstream.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.report.Stop;
import dev.skillstream.wire.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** Skills in a zip. */
public final class ZipFolder {
  public static final int MAX_ZIP = 64 * Limits.MIB;

  static final int MAX_UNPACKED = 256 * Limits.MIB;
  static final int MAX_ENTRIES = 20_000;

  private ZipFolder() {}

  /**
   * The same files always give the same bytes: one order, one date, and no compressor's choices.
   */
  public static byte[] pack(Map<String, FolderWriter.Wanted> files) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(bytes)) {
      for (Map.Entry<String, FolderWriter.Wanted> file : new TreeMap<>(files).entrySet()) {
        byte[] content = file.getValue().bytes().get();
        java.util.zip.CRC32 checksum = new java.util.zip.CRC32();
        checksum.update(content);
        ZipArchiveEntry entry = new ZipArchiveEntry(file.getKey());
        // A zip holds local time, so this is the same date in every zone.
        entry.setTime(
            LocalDateTime.of(2000, 1, 1, 12, 0)
                .atZone(ZoneId.systemDefault())
                .toInstant()
                .toEpochMilli());
        entry.setUnixMode(file.getValue().executable() ? 0100755 : 0100644);
        entry.setMethod(ZipArchiveEntry.STORED);
        entry.setSize(content.length);
        entry.setCrc(checksum.getValue());
        zip.putArchiveEntry(entry);
        zip.write(content);
        zip.closeArchiveEntry();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Judges all names and sizes before it writes, and then holds each entry to the size it gave. */
  public static void unpack(Path archive, Path folder) {
    try (ZipFile zip = ZipFile.builder().setPath(archive).get()) {
      List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
      if (entries.size() > MAX_ENTRIES) {
        throw new Stop(Limits.exceeded("the zip", entries.size(), MAX_ENTRIES, "entries"));
      }
      long total = 0;
      for (ZipArchiveEntry entry : entries) {
        requireInside(entry);
        total += Math.max(0, Math.min(entry.getSize(), Integer.MAX_VALUE));
      }
      if (total > MAX_UNPACKED) {
        throw new Stop(Limits.exceeded("the zip, unpacked,", total, MAX_UNPACKED, "bytes"));
      }
      ZipLinks links = new ZipLinks(folder, MAX_ENTRIES - entries.size(), MAX_UNPACKED - total);
      for (ZipArchiveEntry entry : entries) {
        if (entry.isDirectory() || entry.getName().startsWith("__MACOSX/")) {
          continue;
        }
        Path file = folder.resolve(entry.getName().replace('\\', '/'));
        if (entry.isUnixSymlink()) {
          try (InputStream target = zip.getInputStream(entry)) {
            links.addLink(file, new String(target.readNBytes(4 * Limits.KIB), UTF_8));
          }
        } else {
          write(zip, entry, file);
          links.addFile(file, entry.getSize());
        }
      }
      links.create();
    } catch (java.nio.file.FileAlreadyExistsException e) {
      throw new Stop("the zip has two entries of one name: " + Path.of(e.getFile()).getFileName());
    } catch (IOException | IllegalArgumentException e) {
      throw new Stop("the file is not a zip, or it is damaged or encrypted");
    }
  }

  private static void requireInside(ZipArchiveEntry entry) {
    String name = entry.getName().replace('\\', '/');
    if (name.matches("(?s)(/|[A-Za-z]:).*") || List.of(name.split("/", -1)).contains("..")) {
      throw new Stop("the entry \"" + entry.getName() + "\" would lie outside the zip's folder");
    }
  }

  private static void write(ZipFile zip, ZipArchiveEntry entry, Path file) throws IOException {
    Files.createDirectories(file.getParent());
    try (InputStream in = zip.getInputStream(entry);
        OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW)) {
      if (org.apache.commons.io.IOUtils.copyLarge(in, out, 0, Math.max(0, entry.getSize()) + 1)
          != entry.getSize()) {
        throw new Stop(
            "the entry \"" + entry.getName() + "\" unpacks to another size than it says");
      }
    }
    if ((entry.getUnixMode() & 0100) != 0 && SafeFiles.isPosix(file)) {
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }
  }
}

package dev.skillstream.install;

import dev.skillstream.folder.Manifest;
import dev.skillstream.message.UsageMessages;
import dev.skillstream.wire.UsageKind;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The skill and the version that a folder on this machine holds. */
public record InstalledCopy(String skillId, int version) {
  /**
   * By the folder's manifest, which says what is really there, or else by the lock, since a project
   * may commit its skills without their manifests. Null if it is in neither.
   */
  public static @Nullable InstalledCopy in(Path folder, Path lock) throws IOException {
    Manifest manifest = Manifest.in(folder);
    return manifest == null
        ? pinned(String.valueOf(folder.getFileName()), lock)
        : manifest.isVacant() ? null : new InstalledCopy(manifest.skillId(), manifest.version());
  }

  /** Null if there is no such lock, or it has no such folder. */
  public static @Nullable InstalledCopy pinned(String folder, Path lock) throws IOException {
    Lock.Pin pin = LockFile.read(lock).skills().get(folder);
    return pin == null ? null : new InstalledCopy(pin.id(), pin.version());
  }

  /** A use of it, now. This is all that leaves the machine. */
  public UsageMessages.ReportedUse use(@Nullable String agent, UsageKind how) {
    return new UsageMessages.ReportedUse(
        UUID.randomUUID().toString(),
        skillId,
        version < 1 ? null : version,
        Instant.now(),
        agent,
        how);
  }
}

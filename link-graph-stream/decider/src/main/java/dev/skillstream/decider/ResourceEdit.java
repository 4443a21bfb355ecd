package dev.skillstream.decider;

import dev.skillstream.event.ResourceWritten;
import dev.skillstream.mentions.Mentions;
import org.jspecify.annotations.Nullable;

/** One resource, before the command and as the command would leave it. */
final class ResourceEdit {
  final String id;
  final @Nullable ResourceWritten before;
  final ResourceWritten after;

  byte @Nullable [] content;
  boolean deleted;
  boolean restored;

  /** The position of the last change to it. */
  int position;

  ResourceEdit(@Nullable ResourceWritten before, ResourceWritten after) {
    this.before = before;
    this.after = after;
    id = after.getResourceId();
  }

  static ResourceEdit of(ResourceWritten stored) {
    return new ResourceEdit(stored, ResourceWritten.newBuilder(stored).build());
  }

  static boolean isScanned(ResourceWritten resource) {
    return !resource.getBinary() && Mentions.isScanned(resource.getPath());
  }
}

package dev.skillstream.message;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skillstream.command.ResourceDeleted;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.UpsertMode;
import dev.skillstream.value.ResourceKind;
import dev.skillstream.wire.Contents;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A resource to create (no id), to update (id), or to delete (id and {@code delete}). */
public record ResourceInput(
    @Nullable @Uuid String id,
    @Nullable String path,
    @Nullable ResourceKind kind,
    @Nullable String content,
    @Nullable ByteBuffer contentBase64,
    @Nullable ObjectNode metadata,
    @Nullable Boolean delete) {
  public boolean deletes() {
    return Objects.equals(delete, true);
  }

  /** The change that it asks for. A null skill id means the skill that the command creates. */
  public Object toChange(@Nullable String skillId) {
    if (deletes()) {
      if (id == null || skillId == null) {
        throw Failure.invalid("resources", "delete needs the id of one of the skill's resources");
      }
      return new ResourceDeleted(skillId, id);
    }
    if (content != null && contentBase64 != null) {
      throw Failure.invalid("resources", "a resource has content or contentBase64, not both");
    }
    return new ResourceUpserted(
        skillId,
        id,
        path,
        kind,
        contentBase64 == null ? content : Contents.join(List.of(contentBase64)),
        metadata == null ? null : metadata.toString(),
        UpsertMode.CREATE);
  }
}

package dev.skillstream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skillstream.command.ChangesProposed;
import dev.skillstream.command.ChangesSentAhead;
import dev.skillstream.command.Chunk;
import dev.skillstream.command.Command;
import dev.skillstream.command.ResourceUpserted;
import dev.skillstream.command.SkillCreated;
import dev.skillstream.command.SkillUpdated;
import dev.skillstream.value.ContentRef;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.Limits;
import dev.skillstream.wire.ProposalWords;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link Command} with the chunks that go ahead of it. In the changes it is given, content
 * may be a {@code String} or a {@code byte[]} of any size.
 */
public final class CommandBuilder {
  private static final int INLINE_BUDGET = 512 * Limits.KIB;

  private final Command command;
  private final Map<String, byte[]> sentAhead = new LinkedHashMap<>();
  private int inlineBytes;

  /** Starts a command with a random id. */
  public CommandBuilder(String vaultId, String actor) {
    command =
        new Command(
            UUID.randomUUID().toString(),
            vaultId,
            actor,
            new ArrayList<>(),
            false,
            false,
            null,
            null);
  }

  /** Sets the id. A command sent again under the same id is applied only once. */
  public CommandBuilder id(String commandId) {
    command.setCommandId(commandId);
    return this;
  }

  public CommandBuilder dryRun(boolean dryRun) {
    command.setDryRun(dryRun);
    return this;
  }

  public CommandBuilder keepBrokenMentions(boolean keep) {
    command.setKeepBrokenMentions(keep);
    return this;
  }

  public CommandBuilder requestHash(@Nullable String hash) {
    command.setRequestHash(hash);
    return this;
  }

  /**
   * Adds a change, such as {@link SkillUpdated}. The builder takes it over: do not use it again.
   */
  public CommandBuilder add(Object change) {
    if (change instanceof SkillCreated created) {
      created.setMarkdown(place(created.getMarkdown()));
    } else if (change instanceof SkillUpdated updated && updated.getMarkdown() != null) {
      updated.setMarkdown(place(updated.getMarkdown()));
    } else if (change instanceof ResourceUpserted upserted && upserted.getContent() != null) {
      upserted.setContent(place(upserted.getContent()));
    }
    command.getChanges().add(size(), change);
    return this;
  }

  /**
   * Makes the command a proposal, whatever is added before or after. A null title has one made from
   * the changes.
   */
  public CommandBuilder propose(@Nullable String title) {
    return add(new ChangesProposed(title));
  }

  /** The position that the next change gets. */
  public int size() {
    return command.getChanges().size() - (ProposalWords.areProposed(command.getChanges()) ? 1 : 0);
  }

  public Command command() {
    return command;
  }

  public List<Chunk> chunks() {
    List<Chunk> chunks = new ArrayList<>();
    sentAhead.forEach(
        (hash, bytes) -> {
          List<ByteBuffer> pieces = Contents.split(bytes);
          for (int index = 0; index < pieces.size(); index++) {
            chunks.add(
                new Chunk(
                    command.getCommandId(),
                    command.getVaultId(),
                    hash,
                    index,
                    pieces.size(),
                    pieces.get(index)));
          }
        });
    return chunks;
  }

  /** The same command, with its encoded changes sent ahead like content. */
  CommandBuilder withChangesSentAhead(byte[] encoded) {
    CommandBuilder envelope =
        new CommandBuilder(command.getVaultId(), command.getActor())
            .id(command.getCommandId())
            .dryRun(command.getDryRun())
            .keepBrokenMentions(command.getKeepBrokenMentions())
            .requestHash(command.getRequestHash());
    ContentRef ref = Contents.refOf(encoded);
    envelope.sentAhead.putAll(sentAhead);
    envelope.sentAhead.put(ref.getHash(), encoded);
    return envelope.add(new ChangesSentAhead(ref));
  }

  private Object place(Object content) {
    if (content instanceof ContentRef) {
      return content;
    }
    byte[] bytes = content instanceof byte[] raw ? raw : content.toString().getBytes(UTF_8);
    if (bytes.length <= Limits.CHUNK_SIZE && inlineBytes + bytes.length <= INLINE_BUDGET) {
      String text = content instanceof String given ? given : Contents.textOf(bytes);
      if (text != null) {
        inlineBytes += bytes.length;
        return text;
      }
    }
    ContentRef ref = Contents.refOf(bytes);
    sentAhead.put(ref.getHash(), bytes);
    return ref;
  }
}

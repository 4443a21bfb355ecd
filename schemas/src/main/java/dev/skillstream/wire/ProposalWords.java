package dev.skillstream.wire;

import dev.skillstream.command.ChangesProposed;
import dev.skillstream.command.ProposalDraft;
import dev.skillstream.event.ContentErased;
import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.Event;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;

/** How proposals are written in the log. */
public final class ProposalWords {
  public static final String OPENED = "opened";
  public static final String APPROVED = "approved";
  public static final String REJECTED = "rejected";
  public static final String WITHDRAWN = "withdrawn";
  public static final String PURGED = "purged";
  public static final String EXPIRED = "expired";

  private static final byte FORMAT = 1;
  private static final SpecificData MODEL = AvroModel.create();

  private ProposalWords() {}

  /** Whether a command's changes are proposed, and not to be applied. */
  public static boolean areProposed(List<Object> changes) {
    return !changes.isEmpty() && changes.get(changes.size() - 1) instanceof ChangesProposed;
  }

  /**
   * Whether an event writes or erases a draft. A draft's owner is its vault, whose id no skill has.
   */
  public static boolean isOfADraft(Event event) {
    Object body = event.getBody();
    return (body instanceof ContentWritten piece && piece.getSkillId().equals(event.getVaultId()))
        || (body instanceof ContentErased erased && erased.getSkillId().equals(event.getVaultId()));
  }

  /** Whether a kind of change can be part of a proposal. */
  public static boolean isProposable(Object change) {
    return ProposalDraft.getClassSchema()
            .getField("changes")
            .schema()
            .getElementType()
            .getIndexNamed(change.getClass().getName())
        != null;
  }

  public static byte[] encode(ProposalDraft draft) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(FORMAT);
    try {
      new SpecificDatumWriter<ProposalDraft>(draft.getSchema(), MODEL)
          .write(draft, EncoderFactory.get().directBinaryEncoder(out, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  public static ProposalDraft decode(byte[] bytes) {
    if (bytes[0] != FORMAT) {
      throw new IllegalStateException(
          "This proposal was written by a later version of Skillstream");
    }
    Schema schema = ProposalDraft.getClassSchema();
    try {
      return new SpecificDatumReader<ProposalDraft>(schema, schema, MODEL)
          .read(null, DecoderFactory.get().binaryDecoder(bytes, 1, bytes.length - 1, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

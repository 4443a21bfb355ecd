package dev.skillstream.state;

import dev.skillstream.event.ContentErased;
import dev.skillstream.event.ContentWritten;
import dev.skillstream.fact.ProposalWritten;
import dev.skillstream.wire.Contents;
import dev.skillstream.wire.ProposalWords;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The part of {@link EventApplier} that turns proposals into store entries. */
record ProposalApplier(
    String vault, StateCodec codec, BiConsumer<String, byte @Nullable []> write) {
  private static final byte[] PRESENT = {1};

  void applyToDraft(Object body) {
    if (body instanceof ContentWritten piece) {
      write.accept(
          pieceKey(vault, piece.getHash(), piece.getIndex()),
          Contents.join(List.of(piece.getData())));
    } else if (body instanceof ContentErased erased) {
      forget(erased.getHash(), erased.getCount());
    }
  }

  void apply(ProposalWritten proposal) {
    String id = proposal.getProposalId();
    boolean open = proposal.getAction().equals(ProposalWords.OPENED);
    boolean erased = proposal.getPieces() == 0;
    write.accept(
        Space.PROPOSAL.key(vault, id),
        codec.encode(
            ProposalWritten.newBuilder(proposal)
                .setText(null)
                .setSkills(erased ? List.of() : proposal.getSkills())
                .build()));
    write.accept(Space.PROPOSED_BY.key(vault, proposal.getAuthorId(), id), open ? PRESENT : null);
    proposal
        .getSkills()
        .forEach(
            skill ->
                write.accept(
                    Space.PROPOSED_FOR.key(vault, skill.getSkillId(), id),
                    erased ? null : PRESENT));
    if (!open) {
      forget(proposal.getHash(), proposal.getPieces());
    }
  }

  static String pieceKey(String vault, String hash, int index) {
    return Space.DRAFT.key(vault, hash, Integer.toString(index));
  }

  private void forget(String hash, int pieces) {
    IntStream.range(0, pieces).forEach(index -> write.accept(pieceKey(vault, hash, index), null));
  }
}

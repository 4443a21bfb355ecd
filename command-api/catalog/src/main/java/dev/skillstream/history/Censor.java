package dev.skillstream.history;

import dev.skillstream.caller.Caller;
import dev.skillstream.event.Event;
import dev.skillstream.event.MemberLeft;
import dev.skillstream.event.MemberWritten;
import dev.skillstream.event.TargetWatched;
import dev.skillstream.event.UserRegistered;
import dev.skillstream.fact.CommitImported;
import dev.skillstream.fact.ProposalWritten;
import dev.skillstream.fact.PurposeRecorded;
import dev.skillstream.fact.SeveredLinkDropped;
import dev.skillstream.fact.VaultUsed;
import dev.skillstream.value.LinkDelta;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.ProposalWords;
import dev.skillstream.wire.Reserved;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Leaves out the events that a caller may not see: other people's memberships, unless the caller
 * manages them, and links with vaults that the caller cannot read. What is left of a command still
 * ends with an event marked as its last.
 */
final class Censor implements Consumer<Event> {
  private final Caller caller;
  private final Consumer<Event> out;
  private final Map<String, Event> heldBack = new HashMap<>();

  Censor(Caller caller, Consumer<Event> out) {
    this.caller = caller;
    this.out = out;
  }

  @Override
  public void accept(Event event) {
    if (event.getBody() instanceof LinkDelta delta) {
      event.setBody(caller.censored(delta));
    }
    if (ProposalWords.isOfADraft(event) && event.getLast()) {
      // It still carries the fact that closes its proposal.
      event.setBody(Facts.blank(event.getVaultId()));
    }
    if (shows(event)) {
      Optional.ofNullable(heldBack.put(event.getVaultId(), event)).ifPresent(out);
    }
    Event last = event.getLast() ? heldBack.remove(event.getVaultId()) : null;
    if (last != null) {

      out.accept(
          Facts.attach(
              new Event(
                  last.getVaultId(),
                  last.getSequence(),
                  last.getCommandId(),
                  last.getActor(),
                  last.getTime(),
                  last.getIndex(),
                  true,
                  last.getBody()),
              publicFactsOf(event)));
    }
  }

  /**
   * The facts that are for every reader of the vault. A link that was given up may have led where
   * the caller cannot read.
   */
  private List<Object> publicFactsOf(Event event) {
    return Facts.all(event).stream()
        .filter(
            fact ->
                fact instanceof CommitImported
                    || fact instanceof PurposeRecorded
                    || fact instanceof SeveredLinkDropped
                    || (fact instanceof ProposalWritten proposal
                        && (proposal.getAuthorId().equals(caller.id())
                            || caller.vault(event.getVaultId()).manages()))
                    || (fact instanceof VaultUsed use && caller.canRead(use.getUsedVaultId())))
        .map(
            fact ->
                fact instanceof SeveredLinkDropped link
                    ? new SeveredLinkDropped(link.getLinkId(), link.getSourceId(), "", "")
                    : fact)
        .toList();
  }

  private boolean shows(Event event) {
    Object body = event.getBody();
    if (ProposalWords.isOfADraft(event)) {
      return false;
    } else if (event.getVaultId().equals(Reserved.DIRECTORY)) {
      return body instanceof UserRegistered;
    }
    if (body instanceof LinkDelta delta) {
      return !delta.getAdded().isEmpty() || !delta.getRemoved().isEmpty();
    }
    if (body instanceof TargetWatched watched) {
      // Where it only carries facts, it would still tell who shared or invited, and when.
      return caller.canRead(watched.getWatcherVaultId())
          && (Facts.all(event).size() == publicFactsOf(event).size()
              || event.getActor().equals(caller.id())
              || caller.vault(event.getVaultId()).manages());
    }
    String member =
        body instanceof MemberWritten written
            ? written.getUserId()
            : body instanceof MemberLeft left ? left.getUserId() : caller.id();
    return member.equals(caller.id()) || caller.vault(event.getVaultId()).manages();
  }
}

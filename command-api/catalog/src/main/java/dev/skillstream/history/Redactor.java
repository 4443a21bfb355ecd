package dev.skillstream.history;

import static java.util.Objects.requireNonNull;

import dev.skillstream.event.ContentWritten;
import dev.skillstream.event.Event;
import dev.skillstream.event.ResourceWritten;
import dev.skillstream.event.SkillWritten;
import dev.skillstream.fact.CommitImported;
import dev.skillstream.fact.ProposalWritten;
import dev.skillstream.query.CommitQueries;
import dev.skillstream.query.ProposalQueries;
import dev.skillstream.query.PurgeQueries;
import dev.skillstream.tables.Database;
import dev.skillstream.wire.Facts;
import dev.skillstream.wire.ProposalWords;
import dev.skillstream.wire.Purges;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes out of events what purges have taken out of the tables. */
final class Redactor {
  private final Database database;
  private final Map<String, Long> purges;

  Redactor(Database database) {
    this.database = database;
    purges = database.read(sql -> new PurgeQueries(sql).sequences());
  }

  /** False for an event that is left out whole; any other may be changed. */
  boolean passes(Event event) {
    Facts.all(event).stream()
        .filter(ProposalWritten.class::isInstance)
        .map(ProposalWritten.class::cast)
        .filter(proposal -> proposal.getText() != null)
        .forEach(this::redact);
    if (ProposalWords.isOfADraft(event)) {
      return !(event.getBody() instanceof ContentWritten)
          || !database.read(
              sql -> new ProposalQueries(sql).isErased(event.getVaultId(), event.getSequence()));
    }
    for (Object fact : purges.isEmpty() ? List.of() : Facts.all(event)) {
      if (fact instanceof CommitImported commit) {
        database
            .read(
                sql ->
                    Optional.ofNullable(
                        new CommitQueries(sql).of(event.getVaultId(), event.getSequence())))
            .ifPresent(
                left -> {
                  commit.setAuthor(left.author());
                  commit.setSubject(left.subject());
                });
      }
    }
    if (event.getBody() instanceof SkillWritten skill && isPurged(skill.getSkillId(), event)) {
      PurgeQueries.Fields left =
          requireNonNull(
              database.<PurgeQueries.@Nullable Fields>read(
                  sql -> new PurgeQueries(sql).fields(skill.getSkillId(), skill.getVersion())));
      skill.setName(left.name());
      skill.setDescription(left.description());
      skill.setFrontmatter(left.frontmatter());
      skill.setHeader(left.header());
      skill.setMetadata(left.metadata());
      skill.setSourceUrl(left.sourceUrl());
      skill.setSourceIdentifier(left.sourceIdentifier());
    } else if (event.getBody() instanceof ResourceWritten resource
        && isPurged(resource.getSkillId(), event)) {
      resource.setMetadata(
          requireNonNull(
              database.<@Nullable String>read(
                  sql ->
                      new PurgeQueries(sql)
                          .metadata(resource.getResourceId(), event.getSequence()))));
    }
    return !(event.getBody() instanceof ContentWritten piece
        && isPurged(piece.getSkillId() + piece.getHash(), event));
  }

  private void redact(ProposalWritten proposal) {
    database
        .read(sql -> Optional.ofNullable(new ProposalQueries(sql).byId(proposal.getProposalId())))
        .filter(row -> row.title().equals(Purges.TEXT))
        .ifPresent(
            row ->
                proposal.setText(
                    proposal.getAction().equals(ProposalWords.OPENED) ? Purges.TEXT : null));
  }

  private boolean isPurged(String what, Event event) {
    return purges.getOrDefault(what, 0L) > event.getSequence();
  }
}

package dev.skillstream.rest;

import dev.skillstream.history.Commits;
import dev.skillstream.message.ImportMessages;
import dev.skillstream.message.Page;
import dev.skillstream.message.PageQuery;
import dev.skillstream.message.SkillDigest;
import dev.skillstream.message.SkillMessages;
import dev.skillstream.skill.JointWrites;
import dev.skillstream.skill.SkillLists;
import dev.skillstream.wire.Times;
import java.util.List;

/** Importing many skills at a time, and following a git repository. */
record ImportRoutes(JointWrites jointWrites) {
  List<Route> routes() {
    return List.of(
        Route.get(
                "/vaults/{vault}/digests",
                "A vault's skills with their files' hashes, to compare with folders")
            .query(PageQuery.class)
            .givesPage(SkillDigest.class, this::digests),
        Route.post(
                "/vaults/{vault}/import",
                "Write many skills in one command, perhaps from a git commit")
            .query(SkillMessages.CreateQuery.class)
            .body(ImportMessages.Import.class)
            .givesAll(SkillDigest.class, this::write),
        Route.get(
                "/vaults/{vault}/repositories",
                "The git repositories that a vault follows, and how far")
            .givesAll(
                ImportMessages.Followed.class,
                call -> call.read(reading -> new Commits(reading).followedBy(call.vaultId()))),
        Route.get("/moment", "The time that a value of at stands for, such as git:COMMIT")
            .query(ImportMessages.MomentQuery.class)
            .gives(
                ImportMessages.ResolvedMoment.class,
                call ->
                    new ImportMessages.ResolvedMoment(
                        Times.text(call.query(ImportMessages.MomentQuery.class).at()))));
  }

  private List<SkillDigest> write(Call call) {
    ImportMessages.Import wanted = call.body(ImportMessages.Import.class);
    JointWrites.Written written =
        jointWrites.run(call.intent(), call.vaultId(), wanted.writes(), wanted.source());
    call.warned(written.outcome());
    return jointWrites.read(call.intent(), call.vaultId(), written);
  }

  private Page<SkillDigest> digests(Call call) {
    PageQuery query = call.query(PageQuery.class);
    return call.read(
        reading ->
            new SkillLists(reading)
                .digests(call.vaultId(), query.cursor(), Call.pageSize(query.limit())));
  }
}

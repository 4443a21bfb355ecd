@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.query.HistoryQueries.Version latest
@param Integer version
@param VersionChanges changes
@template.part.page(frame = frame, title = "Revert", content = @`
  <h1>Revert ${latest.name()} to version ${version}?</h1>
  <form class="panel stack" method="post" action="${Urls.skill(latest.skillId())}/revert">
    @template.part.guard(frame, "" + latest.version())
    <input type="hidden" name="version" value="${version}">
    <div class="head pinned">
      <span>This replaces version ${latest.version()}, which ${latest.actorName()} saved @template.part.time(latest.time()). The history keeps both.</span>
      <div class="actions">@template.part.submit(frame, "Revert", "primary danger")<a class="button" href="${Urls.skill(latest.skillId())}/history">Cancel</a></div>
    </div>
    <div class="answer"></div>
    @template.part.changes(changes)
  </form>
`)

@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.message.VaultView vault
@param dev.skillstream.query.HistoryQueries.Version latest
@param java.util.List<dev.skillstream.message.HistoryEntry> versions
@param Integer from
@param Integer to
@param java.util.Optional<dev.skillstream.message.DeprecationNote> deprecation
@param java.util.Optional<dev.skillstream.message.Impact> impact
@param VersionChanges changes
!{var base = Urls.skill(latest.skillId());}
!{var deleted = latest.isDeletion();}
!{var revertible = !deleted && to != latest.version() && versions.stream().anyMatch(entry -> entry.version() == to && !entry.action().equals("deleted"));}
@template.part.page(frame = frame, title = "History of " + latest.name(), content = @`
  <div class="head">
    <h1>${latest.name()} @if(deleted)<span class="tag removed">deleted</span>@endif</h1>
    @if(frame.mayChange() && revertible)<a class="button" href="${base}/revert?version=${to}">${frame.mayWrite() ? "Revert" : "Propose to revert"} to version ${to}</a>@endif
  </div>
  @if(!deleted)
    @template.part.skillTabs(latest.skillId(), "/history")
  @elseif(frame.mayChange())
    <form class="panel fields" method="post" action="${base}/restore">
      @template.part.guard(frame, "" + latest.version())
      <label>Slug <input name="slug" value="${latest.slug()}" required></label>
      @template.part.submit(frame, "Restore")
    </form>
  @endif
  @if(impact.isPresent())
    @template.part.deprecated(deprecation.orElse(null), "was")
    @template.part.broken(impact.get().broken())
    @if(impact.get().unseenBroken().total() > 0)
      <section class="panel cause"><h3>Broken in other vaults</h3>@template.part.references(java.util.List.of(), impact.get().unseenBroken())</section>
    @endif
  @endif
  <div class="columns">
    <section class="panel">
      <div class="head">
        <h2>@if(from + 1 == to)What version ${to} changed@else From version ${from} to version ${to}@endif</h2>
        <form class="actions compare">
          <label class="check">From <input name="from" type="number" min="0" max="${latest.version()}" value="${from}" required></label>
          <label class="check">to <input name="to" type="number" min="1" max="${latest.version()}" value="${to}" required></label>
          <button>Compare</button>
        </form>
      </div>
      @template.part.changes(changes)
    </section>
    <aside>
      <h2>Versions</h2>
      @for(var entry : versions)
        <a class="hit" href="?version=${entry.version()}" aria-current="${entry.version() == to ? "true" : "false"}">
          <strong>Version ${entry.version()}</strong> ${entry.action()} by ${entry.by()}
          <span class="muted clip">@template.part.time(entry.time())@if(!entry.changed().isEmpty()) · ${String.join(", ", entry.changed())}@endif</span>
          @template.part.commit(entry.source())
        </a>
      @endfor
    </aside>
  </div>
`)

@import dev.skillstream.console.Urls
@param dev.skillstream.console.Frame frame
@param dev.skillstream.message.VaultView vault
@param dev.skillstream.query.HistoryQueries.Version latest
@param java.util.List<dev.skillstream.message.HistoryEntry> versions
@param Integer chosen
@param java.util.Optional<dev.skillstream.message.DeprecationNote> deprecation
@param java.util.Optional<dev.skillstream.message.Impact> impact
@param java.util.List<dev.skillstream.message.VersionDiff> diff
!{var base = Urls.skill(latest.skillId());}
!{var deleted = latest.action().equals("deleted");}
!{var revertible = !deleted && chosen != latest.version() && versions.stream().anyMatch(entry -> entry.version() == chosen && !entry.action().equals("deleted"));}
@template.part.page(frame = frame, title = "History of " + latest.name(), content = @`
  <div class="head">
    <h1>${latest.name()} @if(deleted)<span class="tag">deleted</span>@endif</h1>
    @if(frame.mayChange() && (deleted || revertible))
      <form class="actions" method="post" action="${base}/${deleted ? "restore" : "revert"}">
        @template.part.csrf(frame)
        <input type="hidden" name="version" value="${chosen}">
        @if(deleted)<input name="slug" value="${latest.slug()}" aria-label="Slug" required>@endif
        @template.part.submit(frame, deleted ? "Restore" : "Revert to version " + chosen)
      </form>
    @endif
  </div>
  @if(!deleted)@template.part.skillTabs(latest.skillId(), "/history")@endif
  @if(impact.isPresent())
    @template.part.deprecated(deprecation.orElse(null), "was")
    @template.part.broken(impact.get().broken())
    @if(impact.get().unseenBroken().total() > 0)
      <section class="panel cause"><h3>Broken in other vaults</h3>@template.part.references(java.util.List.of(), impact.get().unseenBroken())</section>
    @endif
  @endif
  <div class="columns">
    <section class="panel">
      <h2>What version ${chosen} changed</h2>
      @for(var change : diff)
        <ul class="plain">
          @for(var link : change.addedLinks().stream().limit(1000).toList())<li><span class="tag added">link added</span> ${link.source().address()} → ${link.target().address()}</li>@endfor
          @for(var link : change.removedLinks().stream().limit(1000).toList())<li><span class="tag removed">link removed</span> ${link.source().address()} → ${link.target().address()}</li>@endfor
        </ul>
        @template.part.diff(change.diff())
      @else
        <p class="muted">The content of this version, or of the one before it, has been purged, or is too large to compare.</p>
      @endfor
    </section>
    <aside>
      <h2>Versions</h2>
      @for(var entry : versions)
        <a class="hit" href="?version=${entry.version()}" aria-current="${entry.version() == chosen ? "true" : "false"}">
          <strong>Version ${entry.version()}</strong> ${entry.action()} by ${entry.by()}
          <span class="muted clip">@template.part.time(entry.time())@if(!entry.changed().isEmpty()) · ${String.join(", ", entry.changed())}@endif</span>
          @template.part.commit(entry.source())
        </a>
      @endfor
    </aside>
  </div>
`)

@import dev.skillstream.console.Urls
@param dev.skillstream.console.Frame frame
@param dev.skillstream.message.VaultView vault
@param dev.skillstream.message.Page<dev.skillstream.message.Activity> page
@template.part.page(frame = frame, title = "Activity", content = @`
  @template.part.vaultHead(frame, vault, "/activity")
  @if(page.items().isEmpty())
    <p class="empty">Nothing has happened here yet. Every change to a skill will be listed.</p>
  @else
    <div class="panel"><table class="activity">
      <thead><tr><th>No.</th><th>What</th><th>By</th><th>When</th><th><span class="unseen">Actions</span></th></tr></thead>
      @for(var entry : page.items())
        <tr>
          <td class="muted">${entry.sequence()}</td>
          <td>
            ${entry.summary()}
            @if(entry.undoneBy() != null)<span class="tag">undone by ${entry.undoneBy()}</span>@endif
            <div class="muted">
              @for(var skill : entry.skills())@if(!skill.equals(entry.skills().get(0)))· @endif<a href="${Urls.skill(skill.id())}/history?version=${skill.version()}">${skill.slug()}&nbsp;v${skill.version()}</a> @endfor
              @if(entry.skillCount() > entry.skills().size())and ${entry.skillCount() - entry.skills().size()} more@endif
            </div>
          </td>
          <td>${entry.actorName()} @template.part.commit(entry.source())</td>
          <td>@template.part.time(entry.time())</td>
          <td>@if(entry.undoable() && entry.undoneBy() == null && frame.mayChange() && !vault.isReadOnly())<a class="button small" href="${Urls.vault(vault.slug())}/undo/${entry.sequence()}" aria-label="Undo ${entry.sequence()}">Undo</a>@endif</td>
        </tr>
      @endfor
    </table></div>
    @if(page.nextCursor() != null)<p><a class="button" href="?cursor=${page.nextCursor()}">Earlier</a></p>@endif
  @endif
`)

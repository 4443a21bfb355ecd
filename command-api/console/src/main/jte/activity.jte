@import dev.skillstream.console.Urls
@param dev.skillstream.console.Frame frame
@param dev.skillstream.message.VaultView vault
@param dev.skillstream.message.Page<dev.skillstream.message.HistoryEntry> page
@template.part.page(frame = frame, title = "Activity", content = @`
  @template.part.vaultHead(vault, "/activity")
  @if(page.items().isEmpty())
    <p class="empty">Nothing has happened here yet. Every change to a skill will be listed.</p>
  @else
    <div class="panel scroll"><table>
      <thead><tr><th>What</th><th>Change</th><th>By</th><th>When</th></tr></thead>
      @for(var entry : page.items())
        <tr>
          @if(entry.version() == 0)
            <td>${entry.name()}</td>
            <td>${entry.action()}</td>
          @else
            <td><a href="${Urls.skill(entry.skillId())}">${entry.name()}</a></td>
            <td><a href="${Urls.skill(entry.skillId())}/history?version=${entry.version()}">${entry.action()}</a> <span class="muted">${String.join(", ", entry.changed())}</span></td>
          @endif
          <td>${entry.actorName()} @template.part.commit(entry.source())</td>
          <td>@template.part.time(entry.time())</td>
        </tr>
      @endfor
    </table></div>
    @if(page.nextCursor() != null)<p><a class="button" href="?cursor=${page.nextCursor()}">Earlier</a></p>@endif
  @endif
`)

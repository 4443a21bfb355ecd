@param dev.skillstream.console.Frame frame
@param dev.skillstream.message.VaultView vault
@param dev.skillstream.message.LinkReport report
@template.part.page(frame = frame, title = "Broken mentions", content = @`
  @template.part.vaultHead(vault, "/broken")
  @if(report.broken().isEmpty())
    <p class="empty">No mention is broken. Deleting something that a text mentions would list it here.</p>
  @else
    <p class="muted">Edit the text to remove the mention, or bring its target back from the history.</p>
    <div class="panel scroll"><table>
      <thead><tr><th>Text</th><th>Mentions the deleted</th><th>Times</th></tr></thead>
      @for(var broken : report.broken())
        <tr>
          <td>@template.part.end(broken.source())</td>
          <td><a class="broken" href="${dev.skillstream.console.Urls.skill(broken.target().skillId())}/history">${broken.target().address()}</a></td>
          <td>${broken.mentions()}</td>
        </tr>
      @endfor
    </table></div>
  @endif
  @if(!report.dangling().isEmpty())
    <h2>Dangling names</h2>
    <div class="panel scroll"><table>
      <thead><tr><th>Text</th><th>Sends its reader to</th><th>Nearest skill</th></tr></thead>
      @for(var name : report.dangling())
        <tr>
          <td><a href="${dev.skillstream.console.Urls.skill(name.sourceSkillId())}">${name.sourceSlug()}<span class="path"> / ${name.sourcePath()}:${name.line()}</span></a></td>
          <td>${name.name()}</td>
          <td>${name.nearest()}</td>
        </tr>
      @endfor
    </table></div>
  @endif
  @if(!report.ambiguous().isEmpty())
    <h2>Ambiguous names</h2>
    <div class="panel scroll"><table>
      <thead><tr><th>Text</th><th>Name that several skills have</th></tr></thead>
      @for(var name : report.ambiguous())
        <tr>
          <td><a href="${dev.skillstream.console.Urls.skill(name.sourceSkillId())}">${name.sourceSlug()}<span class="path"> / ${name.sourcePath()}:${name.line()}</span></a></td>
          <td>${name.name()}</td>
        </tr>
      @endfor
    </table></div>
  @endif
  @if(!report.unmentioned().isEmpty())
    <details>
      <summary>Files that no text mentions (${report.unmentioned().size()})</summary>
      <ul class="plain">@for(var file : report.unmentioned())<li>@template.part.end(file)</li>@endfor</ul>
    </details>
  @endif
`)

@param dev.skillstream.console.Frame frame
@param dev.skillstream.message.VaultView vault
@param dev.skillstream.message.LinkReport report
@template.part.page(frame = frame, title = "Report", content = @`
  @template.part.vaultHead(frame, vault, "/broken")
  @if(report.cutShort())<p class="alert">A list ends at 10,000 places, so there may be more than these.</p>@endif
  <h2>Broken references</h2>
  @if(report.brokenReferences().isEmpty())
    <p class="empty">No reference of this vault is broken. Deleting or renaming something that a skill refers to would list it here.</p>
  @endif
  @template.part.broken(report.brokenReferences(), frame.mayWrite() ? frame : null)
  @for(var skill : report.brokenElsewhere())
    <section class="panel cause">
      <h3>References to <a href="${dev.skillstream.console.Urls.skill(skill.skillId())}/history">${skill.skill()}</a> are broken in other vaults</h3>
      @template.part.references(skill.references(), skill.unseen())
    </section>
  @endfor
  @if(!report.deprecated().isEmpty())
    <h2>Deprecated skills, and what still uses them</h2>
    @for(var skill : report.deprecated())
      <section class="panel cause">
        <h3><a href="${dev.skillstream.console.Urls.skill(skill.skillId())}">${skill.skill()}</a></h3>
        <p class="muted">It is ${skill.deprecation().words()}.@if(skill.impact().references().isEmpty() && skill.impact().unseen().total() == 0) Nothing refers to it any more.@endif</p>
        @template.part.references(skill.impact().references(), skill.impact().unseen())
        @if(skill.mend() != null && frame.mayChange())
          <a class="button" href="${dev.skillstream.console.Urls.skill(skill.skillId())}/deprecate?in=${vault.slug()}">Move this vault's references</a>
        @endif
      </section>
    @endfor
  @endif
  @if(report.unused() != null && !report.unused().isEmpty())
    <h2>Unused for 90 days, and needed by no used skill</h2>
    <ul class="panel plain">@for(var skill : report.unused())<li><a href="${dev.skillstream.console.Urls.skill(skill.skillId())}">${skill.slug()}</a> <span class="muted">${skill.traces()}</span></li>@endfor</ul>
  @endif
  @if(!report.neverLed().isEmpty())
    <h2>Dangling names</h2>
    @if(report.hiddenEndedUses() > 0)<p class="alert">This vault no longer uses a vault that you cannot read, so names that led there now dangle. Change them, or have a manager get access and use it again.</p>@endif
    @if(report.hiddenUses() > 0)<p class="muted">This vault uses others that you cannot read, so names that lead there seem to dangle.</p>@endif
    <div class="panel scroll" tabindex="0"><table>
      <thead><tr><th>Text</th><th>Sends its reader to</th><th>Nearest skill</th></tr></thead>
      @for(var name : report.neverLed())
        <tr>
          <td><a href="${dev.skillstream.console.Urls.line(name.sourceSkillId(), name.sourcePath(), name.line())}">${name.sourceSlug()}<span class="path">/${name.sourcePath()}:${name.line()}</span></a></td>
          <td>${name.name()}</td>
          <td>${name.nearest()}</td>
        </tr>
      @endfor
    </table></div>
  @endif
  @if(!report.ambiguous().isEmpty())
    <h2>Ambiguous names</h2>
    <div class="panel scroll" tabindex="0"><table>
      <thead><tr><th>Text</th><th>Name that several skills have</th></tr></thead>
      @for(var name : report.ambiguous())
        <tr>
          <td><a href="${dev.skillstream.console.Urls.line(name.sourceSkillId(), name.sourcePath(), name.line())}">${name.sourceSlug()}<span class="path">/${name.sourcePath()}:${name.line()}</span></a></td>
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

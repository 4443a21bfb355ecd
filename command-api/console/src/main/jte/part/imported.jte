@import dev.skillstream.console.*
@param Frame frame
@param ZipImport.Result result
@param Boolean stale
@param dev.skillstream.diff.MarkedDiff diff
!{var changes = result.count("to .*");}
@if(stale)<p class="alert" role="alert">Nothing was imported, since the zip or one of its skills has changed since the preview. This is a new one.</p>@endif
<p role="status"><strong>
  @if(result.asks())Nothing has changed yet: ${result.summary()}.
  @elseif(!result.dryRun())${result.count("created|updated") == 0 ? "Nothing was imported" : "Only a part was imported"}: ${result.summary()}.
  @elseif(changes == 0)There is nothing to import: ${result.summary()}.
  @else Nothing has changed yet: ${result.summary()}.@endif
</strong></p>
@if(!result.findings().isEmpty())
  <div class="alert" role="alert" id="doubts">
    What is sent stays in the store's log, even from a preview. A vault that refuses secrets leaves these skills out.
    <ul>
      @for(var finding : result.findings())<li>${finding.onOneLine()}. To mend it, ${finding.fix()}.</li>@endfor
    </ul>
    @if(result.asks())
      <button class="danger" name="accepted" value="${result.acceptance()}">Preview anyway</button>
    @else
      <input type="hidden" name="accepted" value="${result.acceptance()}">
    @endif
  </div>
@endif
@if(result.dryRun() && changes > 0)
  <input type="hidden" name="plan" value="${result.plan()}">
  <div class="actions">
    @if(frame.mayWrite())<button class="primary" name="step" value="import">Import</button>@endif
    @if(result.count("failed") == 0)@template.part.propose(frame)@elseif(frame.mayPropose())<span class="muted">A zip can be proposed once none of its skills fails.</span>@endif
  </div>
@endif
@if(!result.notes().isBlank())<details open="${result.count("failed") > 0}"><summary>Notes and problems</summary><pre class="notes">${result.notes()}</pre></details>@endif
<ul class="rows">
  @for(var skill : result.skills().stream().filter(one -> !one.status().equals("unchanged")).toList())
    <li>
      @if(skill.id() == null)<span>${skill.skill()}</span>@else<a href="${Urls.skill(skill.id())}">${skill.skill()}</a>@endif
      <span class="tag ${skill.status().equals("failed") ? "removed" : skill.status().equals("skipped") ? "" : "added"}">${skill.status()}</span>
    </li>
  @endfor
</ul>
@if(result.dryRun() && !diff.rows().isEmpty())<h2>What changes in the skills that exist</h2>@template.part.diff(diff)@endif

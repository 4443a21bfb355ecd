@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.message.VaultView vault
@param java.util.List<dev.skillstream.console.ZipImport.Result> results
@param String fault
@param String proposal = ""
@template.part.page(frame = frame, title = "Import a zip", content = @`
  @template.part.vaultHead(frame, vault, "/import")
  <form id="upload" class="panel stack" method="post" enctype="multipart/form-data">
    @template.part.csrf(frame)
    <p class="muted">One skill's folder, or many. A skill with the same slug is updated, and none is deleted.</p>
    <div class="fields">
      <label>Zip file <input name="zip" type="file" accept=".zip,.skill" required></label>
      <button name="step" value="preview">Preview</button>
    </div>
    <div id="result" class="stack" role="status">
      @if(!fault.isEmpty())<p class="alert" role="alert">${fault}</p>@endif
      @for(var result : results)
        <p><strong>${result.dryRun() ? "Nothing has changed yet" : proposal.isEmpty() ? "Imported" : "Proposed"}: ${result.summary()}.</strong>
          @if(!proposal.isEmpty())<a href="${Urls.proposal(proposal)}">See the proposal</a>@endif</p>
        @if(!result.findings().isEmpty())
          <div class="alert" role="alert" id="doubts">
            What is sent stays in the store's log, even from a preview. A vault that refuses secrets leaves these skills out.
            <ul>
              @for(var finding : result.findings())<li>${finding.onOneLine()}. To mend it, ${finding.fix()}.</li>@endfor
            </ul>
            @if(result.asks())
              <button name="accepted" value="${result.acceptance()}">Preview anyway</button>
            @else
              <input type="hidden" name="accepted" value="${result.acceptance()}">
            @endif
          </div>
        @endif
        <ul class="rows">
          @for(var skill : result.skills())
            <li>
              @if(skill.id() == null)<span>${skill.skill()}</span>@else<a href="${Urls.skill(skill.id())}">${skill.skill()}</a>@endif
              <span class="tag ${skill.status().equals("failed") ? "removed" : skill.status().equals("unchanged") ? "" : "added"}">${skill.status()}</span>
            </li>
          @endfor
        </ul>
        @if(!result.notes().isBlank())<details open="${result.summary().contains("failed")}"><summary>Notes and problems</summary><pre class="scroll">${result.notes()}</pre></details>@endif
        @if(result.dryRun() && !result.asks())
          <div class="actions">
            @if(frame.mayWrite())<button class="primary" name="step" value="import">Import</button>@endif
            @template.part.propose(frame)
          </div>
        @endif
      @endfor
    </div>
  </form>
  <script type="module" src="/assets/import.js"></script>
`)

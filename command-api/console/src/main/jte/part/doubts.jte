@param dev.skillstream.console.Frame frame
@param dev.skillstream.write.Doubts doubts
@param boolean mayAllow = true
@if(!doubts.found().isEmpty())
  !{var fingerprints = String.join(" ", doubts.fingerprints());}
  !{var proposed = frame.proposal() != null;}
  <div class="alert" role="alert" id="doubts">
    @if(proposed)<input type="hidden" name="proposed" value="true">@endif
    <strong>Not ${proposed ? "proposed" : "saved"} yet.</strong>
    ${doubts.refused() ? "This vault refuses secrets and hidden text." : proposed ? "What you propose goes into the store's log, and once it is approved every member's agents read it." : "What you save stays in the store's log, and every member's agents read it."}
    <ul>
      @for(var found : doubts.found())
        <li>
          @if(found.line() != null)<button type="button" class="quiet" data-line="${found.line()}">Line ${found.line()}</button>:@endif
          ${found.message()}. To mend it, ${found.sighting().remedy()}.
        </li>
      @endfor
    </ul>
    <div class="actions">
      @if(!doubts.refused())<button name="accepted" value="${fingerprints}">${proposed ? "Propose" : "Save"} anyway</button>@endif
      @if(mayAllow)<button name="allowed" value="${fingerprints}">It is harmless: allow it in this skill, and ${proposed ? "propose" : "save"}</button>@endif
    </div>
  </div>
@endif

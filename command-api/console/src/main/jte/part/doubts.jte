@param dev.skillstream.write.Doubts doubts
@param boolean mayAllow = true
@if(!doubts.found().isEmpty())
  !{var fingerprints = String.join(" ", doubts.fingerprints());}
  <div class="alert" role="alert" id="doubts">
    <strong>Not saved yet.</strong>
    ${doubts.refused() ? "This vault refuses secrets and hidden text." : "What you save stays in the store's log, and every member's agents read it."}
    <ul>
      @for(var found : doubts.found())
        <li>
          @if(found.line() != null)<button type="button" class="quiet" data-line="${found.line()}">Line ${found.line()}</button>:@endif
          ${found.message()}. To mend it, ${found.sighting().remedy()}.
        </li>
      @endfor
    </ul>
    <div class="actions">
      @if(!doubts.refused())<button name="accepted" value="${fingerprints}">Save anyway</button>@endif
      @if(mayAllow)<button name="allowed" value="${fingerprints}">It is harmless: allow it in this skill, and save</button>@endif
    </div>
  </div>
@endif

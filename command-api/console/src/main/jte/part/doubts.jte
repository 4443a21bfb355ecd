@param dev.skillstream.write.Doubts doubts
@param Boolean proposed
@param Boolean mayAllow
@param String earlier
!{var fingerprints = String.join("+", doubts.fingerprints());}
<div class="alert" role="alert" id="doubts">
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
    @if(!doubts.refused())<button class="danger" name="choice" value="accepted=${fingerprints}${earlier}">${proposed ? "Propose" : "Save"} anyway</button>@endif
    @if(mayAllow)<button name="choice" value="allowed=${fingerprints}${earlier}">It is harmless: allow it in this skill, and ${proposed ? "propose" : "save"}</button>@endif
  </div>
</div>

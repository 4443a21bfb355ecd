@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.skill.Document document
@param String sourceId
@param java.util.List<LinkGroup> out
@param java.util.List<LinkGroup> in
!{var base = Urls.skill(document.skill().id());}
!{var editable = frame.mayChange();}
@for(var outgoing : new boolean[] {true, false})
  <section id="${outgoing ? "links" : "backlinks"}">
    <h2>${outgoing ? "Links to" : "Backlinks"}</h2>
    <ul class="plain">
      @for(var group : outgoing ? out : in)
        <li>
          @template.part.end(group.other())
          @if(group.count() > 1)<span class="muted">×${group.count()}</span>@endif
          @if(group.isManual())
            <span class="tag manual">${group.first().kind()}</span>
            @if(outgoing && editable)
              <form class="inline" method="post" action="${base}/links/${group.first().id()}/remove">
                @template.part.csrf(frame)
                <input type="hidden" name="sourceId" value="${sourceId}">
                <button class="quiet" name="propose" value="${frame.mayWrite() ? "" : "true"}" aria-label="Remove the link to ${group.other().name()}">${frame.mayWrite() ? "Remove" : "Propose to remove"}</button>
              </form>
            @endif
            @if(group.first().note() != null)<div class="muted">${group.first().note()}</div>@endif
          @endif
        </li>
      @else
        <li class="muted">${outgoing ? "Nothing yet." : "Nothing links here yet."}</li>
      @endfor
    </ul>
    @if(outgoing && editable)
      <details>
        <summary>${frame.mayWrite() ? "Add" : "Propose"} a manual link</summary>
        <form class="stack" method="post" action="${base}/links">
          @template.part.csrf(frame)
          <input type="hidden" name="sourceId" value="${sourceId}">
          <input type="hidden" name="targetId">
          <label class="anchored">Target <input id="link-target" name="target" required autocomplete="off" placeholder="A skill or file"></label>
          <label>Kind <input name="kind" value="related" list="kinds" required></label>
          <datalist id="kinds"><option value="related"></option><option value="depends_on"></option></datalist>
          <label>Note <input name="note"></label>
          @template.part.submit(frame, "Add link", "")
        </form>
      </details>
    @endif
  </section>
@endfor

@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.skill.Document document
@param String sourceId
@param java.util.List<Relation> out
@param java.util.List<Relation> in
@param dev.skillstream.message.Impact.Unseen unseen = dev.skillstream.message.Impact.Unseen.NONE
!{var base = Urls.skill(document.skill().id());}
<div class="halves relations">
  @for(var outgoing : new boolean[] {true, false})
    !{var all = outgoing ? out : in;}
    !{var shown = all.size() <= 5 ? all.size() : 4;}
    <section class="panel" id="${outgoing ? "links" : "backlinks"}">
      <h2>${outgoing ? "Needs or names" : "Needed or named by"} @if(!all.isEmpty())<span class="tag">${all.size()}</span>@endif</h2>
      @if(!all.isEmpty())
        @template.part.relations(frame, base, outgoing ? sourceId : "", all.subList(0, shown))
      @elseif(outgoing || unseen.total() == 0)
        <p class="muted">${outgoing ? "No other skill." : "Nothing refers to it."}</p>
      @endif
      @if(shown < all.size())
        <details><summary>${all.size() - shown} more</summary>@template.part.relations(frame, base, outgoing ? sourceId : "", all.subList(shown, all.size()))</details>
      @endif
      @if(!outgoing && unseen.total() > 0)<div id="elsewhere">@template.part.references(java.util.List.of(), unseen)</div>@endif
      @if(outgoing && frame.mayChange())
        <details>
          <summary>${frame.mayWrite() ? "Add" : "Propose"} a manual link</summary>
          <form class="stack" method="post" action="${base}/links">
            @template.part.guard(frame)
            <input type="hidden" name="sourceId" value="${sourceId}">
            <input type="hidden" name="targetId">
            <label class="anchored">Target <input id="link-target" name="target" required autocomplete="off" placeholder="A skill or file"></label>
            <label>Kind <input name="kind" value="related" list="kinds" required></label>
            <datalist id="kinds"><option value="related"></option><option value="depends_on"></option></datalist>
            <label>Note <input name="note"></label>
            <div class="actions">@template.part.submit(frame, "Add link")</div>
          </form>
        </details>
      @endif
    </section>
  @endfor
</div>

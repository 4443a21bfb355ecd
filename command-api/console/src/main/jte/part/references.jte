@import dev.skillstream.console.Urls
@param java.util.List<dev.skillstream.message.ReferenceView> references
@param dev.skillstream.message.Impact.Unseen unseen = dev.skillstream.message.Impact.Unseen.NONE
@param dev.skillstream.console.Frame removing = null
<ul class="plain">
  @for(var one : references)
    <li>
      <a class="path" href="${Urls.of(one)}">${one.place()}</a> → ${one.target()}
      <span class="tag ${one.kind()}">${one.label()}</span>
      @if(one.instead() != null)<span class="muted">would then lead to ${one.instead()}</span>@endif
      @if(removing != null && one.linkId() != null)
        @template.part.action(frame = removing, action = Urls.skill(one.sourceSkillId()) + "/links/" + one.linkId() + "/remove", label = "Give up this link", style = "danger", question = "Give up this link? It will not come back with its target.", name = "sourceId", value = one.sourceSkillId())
      @endif
    </li>
  @endfor
  @for(var line : unseen.lines())<li>${line}</li>@endfor
</ul>

@import dev.skillstream.console.Urls
@import dev.skillstream.message.NamedReference
@import java.util.TreeMap
@import java.util.stream.Collectors
@param java.util.List<NamedReference> references
@param boolean outgoing
<ul class="plain">
  @for(var group : references.stream().collect(Collectors.groupingBy(one -> outgoing ? one.targetSlug() + " " + one.targetSkillId() : one.sourceSlug() + " " + one.sourceSkillId(), TreeMap::new, Collectors.toList())).entrySet())
    !{var first = group.getValue().get(0);}
    <li>
      <a href="${Urls.skill(outgoing ? first.targetSkillId() : first.sourceSkillId())}">${outgoing ? first.targetSlug() : first.sourceSlug()}</a>
      @if(first.targetVaultId() != null)<span class="tag">another vault</span>@endif
      <span class="tag named">${group.getValue().stream().anyMatch(NamedReference::required) ? "named, required" : "named"}</span>
      <div class="muted path">${group.getValue().stream().map(one -> one.sourcePath() + ":" + one.line()).distinct().limit(3).collect(Collectors.joining(", "))}${group.getValue().size() > 3 ? ", …" : ""}</div>
    </li>
  @endfor
</ul>

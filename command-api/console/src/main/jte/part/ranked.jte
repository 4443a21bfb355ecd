@param java.util.List<dev.skillstream.console.OverviewPages.Line> lines
<ul class="plain">
  @for(var line : lines)
    <li><a href="${dev.skillstream.console.Urls.skill(line.skillId())}">${line.slug()}</a> <span class="muted">${line.note()}</span></li>
  @endfor
</ul>

@import dev.skillstream.console.Urls
@param dev.skillstream.console.Frame frame
@param dev.skillstream.message.VaultView vault
@param Long total
@param Integer matching
@param dev.skillstream.skill.SkillOrder order
@param String filter
@param java.util.List<dev.skillstream.query.Skill> skills
@param java.util.Map<String, Long> uses
@param String next
@template.part.page(frame = frame, title = vault.name(), content = @`
  @template.part.vaultHead(frame, vault, "")
  @if(total == 0)
    <p class="empty">This vault has no skills yet.
      @if(frame.mayWrite())<a href="${Urls.vault(vault.slug())}/new">Write one</a>, or run <code>skillstream import DIR --vault ${vault.slug()}</code>.@else Its owner or an admin can add some.@endif
    </p>
  @else
    <form class="toolbar" id="listing">
      <input name="filter" type="search" value="${filter}" placeholder="Filter by name or description" aria-label="Filter by name or description">
      <select name="sort" aria-label="Order">@for(var one : dev.skillstream.skill.SkillOrder.values())<option value="${one.word()}" selected="${one == order}">${one.label}</option>@endfor</select>
      <button>Apply</button>
      <span class="muted" role="status">@if(!filter.isEmpty())${matching} of @endif${total} ${total == 1 ? "skill" : "skills"}</span>
    </form>
    @if(matching == 0)<p class="empty">No name or description has “${filter}”. <a href="/search?q=${Urls.query(filter)}">Search the texts too</a>.</p>@endif
    <ul class="cards">
      @for(var skill : skills)
        <li>
          <a href="${Urls.skill(skill.id())}">${skill.name()}</a>@if(dev.skillstream.read.Deprecations.written(skill) != null) <span class="tag removed">deprecated</span>@endif
          <p>${skill.description()}</p>
          <span class="muted">Version ${skill.version()} · @template.part.time(skill.updatedAt())@if(!uses.isEmpty()) · ${dev.skillstream.console.UsageChart.uses(uses.getOrDefault(skill.id(), 0L))} in 30 days@endif</span>
        </li>
      @endfor
    </ul>
    @if(!next.isEmpty())<p><a class="button" href="${next}">More skills</a></p>@endif
  @endif
`)

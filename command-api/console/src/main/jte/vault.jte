@import dev.skillstream.console.Urls
@param dev.skillstream.console.Frame frame
@param dev.skillstream.message.VaultView vault
@param Long total
@param dev.skillstream.message.Page<dev.skillstream.query.Skill> page
@template.part.page(frame = frame, title = vault.name(), content = @`
  @template.part.vaultHead(frame, vault, "")
  @if(total == 0)
    <p class="empty">This vault has no skills yet.
      @if(!vault.isReadOnly())<a href="${Urls.vault(vault.slug())}/new">Write one</a>, or run <code>skillstream import DIR --vault ${vault.slug()}</code>.@else Its owner or an admin can add some.@endif
    </p>
  @else
    <p class="muted">${total} ${total == 1 ? "skill" : "skills"}, newest first</p>
    <ul class="cards">
      @for(var skill : page.items())
        <li>
          <a href="${Urls.skill(skill.id())}">${skill.name()}</a>@if(dev.skillstream.read.Deprecations.written(skill) != null) <span class="tag removed">deprecated</span>@endif
          <p>${skill.description()}</p>
          <span class="muted">Version ${skill.version()} · @template.part.time(skill.updatedAt())</span>
        </li>
      @endfor
    </ul>
    @if(page.nextCursor() != null)<p><a class="button" href="?cursor=${page.nextCursor()}">Older skills</a></p>@endif
  @endif
`)

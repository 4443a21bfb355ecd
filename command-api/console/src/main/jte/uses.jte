@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.message.VaultView vault
@param java.util.List<dev.skillstream.message.VaultMessages.Used> uses
@param java.util.List<dev.skillstream.message.VaultMessages.Using> users
@param String seen
!{var action = Urls.vault(vault.slug()) + "/uses";}
!{var choices = frame.vaults().stream().filter(other -> !other.id().equals(vault.id()) && uses.stream().noneMatch(used -> used.id().equals(other.id()))).toList();}
@template.part.page(frame = frame, title = "Uses", content = @`
  @template.part.vaultHead(frame, vault, "/uses")
  <section id="uses" class="panel">
    <h2>Vaults that this one uses</h2>
    <p class="muted">A skill's name that this vault lacks means the skill of the first of these that has it. <code>vault:skill</code> means the skill of that vault.</p>
    <ol class="rows">
      @for(var used : uses)
        <li>
          <span>@if(used.slug() == null)A vault that you cannot read@else<a href="${Urls.vault(used.slug())}">${used.slug()}</a>@endif <span class="muted">since @template.part.time(used.since())</span></span>
          @if(frame.mayManage(vault))@template.part.action(frame = frame, action = action, label = "Stop using", name = "remove", value = used.id(), seen = seen, style = "danger", question = "Stop using this vault? The names that lead there will break.")@endif
        </li>
      @else
        <li class="muted">None.</li>
      @endfor
    </ol>
    @if(frame.mayManage(vault) && !choices.isEmpty())
      <form class="fields" method="post">
        @template.part.guard(frame, seen)
        <label>Vault <select name="add">@for(var other : choices)<option value="${other.id()}">${other.slug()}</option>@endfor</select></label>
        <button class="primary">Use</button>
      </form>
      <p class="muted">Its managers will see this vault's name, and how many references it has to each of their skills.</p>
    @endif
  </section>
  <section id="used-by" class="panel">
    <h2>Vaults that use this one</h2>
    <ul class="rows">
      @for(var user : users)
        <li><span>${user.label()}</span> <span class="muted">${user.references()} ${user.references() == 1 ? "reference" : "references"}, since @template.part.time(user.since())</span></li>
      @else
        <li class="muted">${vault.isReadOnly() ? "None that you can read." : "None."}</li>
      @endfor
    </ul>
  </section>
`)

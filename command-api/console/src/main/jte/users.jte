@import dev.skillstream.console.*
@import dev.skillstream.message.*
@param Frame frame
@param Page<User> page
@param java.util.Map<String, Page<VaultMessages.Owned>> owned
@template.part.page(frame = frame, title = "Users", content = @`
  <h1>Users</h1>
  @if(!frame.readOnly())
    <form class="panel fields" method="post" action="/users">
      @template.part.guard(frame)
      <label>Name <input name="name" required></label>
      <label>Email <input name="email" type="email" required></label>
      <label class="check"><input type="checkbox" name="admin"> Administrator</label>
      <button class="primary">Add a user</button>
    </form>
  @endif
  <section class="panel">
    <ul class="rows">
      @for(var user : page.items())
        !{var vaults = String.join(", ", owned.get(user.id()).items().stream().map(VaultMessages.Owned::slug).toList()) + (owned.get(user.id()).nextCursor() == null ? "" : " and more");}
        !{var seen = "" + user.disabled();}
        <li>
          <span>${user.name()} <span class="muted">${user.email()}</span>
            @if(user.admin())<span class="tag">administrator</span>@endif
            @if(user.disabled())<span class="tag removed">disabled</span>@endif
            @if(!vaults.isEmpty())<br><span class="muted">Owns ${vaults}</span>@endif</span>
          @if(!frame.readOnly() && !user.name().equals(frame.user()))
            <div class="actions">
              @if(user.disabled())
                @template.part.action(frame = frame, action = "/users/" + user.id(), label = "Enable", name = "disabled", value = "false", seen = seen)
              @else
                @template.part.action(frame = frame, action = "/users/" + user.id() + "/tokens", label = "Issue a token", seen = seen, question = "Issue a token? Whoever has it can do all that " + user.name() + " can.")
                @template.part.action(frame = frame, action = "/users/" + user.id(), label = "Disable", name = "disabled", value = "true", seen = seen, style = "danger", question = "Disable " + user.name() + "? Their tokens, sessions and share links end for good." + (vaults.isEmpty() ? "" : " They own " + vaults + ", which will need a new owner."))
              @endif
            </div>
          @endif
        </li>
      @endfor
    </ul>
    @if(page.nextCursor() != null)<p><a class="button" href="/users?cursor=${Urls.query(page.nextCursor())}">More users</a></p>@endif
  </section>
`)

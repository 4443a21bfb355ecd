@import dev.skillstream.console.*
@param Frame frame
@param String secret
@param dev.skillstream.message.Page<dev.skillstream.message.User> page
@template.part.page(frame = frame, title = "Users", content = @`
  <h1>Users</h1>
  @template.part.secret("Give the new user their first token.", secret)
  <section class="panel">
    <ul class="rows">
      @for(var user : page.items())
        <li>
          <span>${user.name()} <span class="muted">${user.email()}</span>
            @if(user.admin())<span class="tag">administrator</span>@endif
            @if(user.disabled())<span class="tag manual">disabled</span>@endif</span>
          @if(!user.name().equals(frame.user()))
            @template.part.action(frame = frame, action = "/users/" + user.id(), label = user.disabled() ? "Enable" : "Disable", name = "disabled", value = "" + !user.disabled(), question = user.disabled() ? "" : "Disable " + user.name() + "? Their tokens, sessions and share links end for good.")
          @endif
        </li>
      @endfor
    </ul>
    @if(page.nextCursor() != null)<p><a class="button" href="/users?cursor=${Urls.query(page.nextCursor())}">More users</a></p>@endif
    <form class="fields" method="post" action="/users">
      @template.part.csrf(frame)
      <label>Name <input name="name" required></label>
      <label>Email <input name="email" type="email" required></label>
      <label class="check"><input type="checkbox" name="admin"> Administrator</label>
      <button>Add a user</button>
    </form>
  </section>
`)

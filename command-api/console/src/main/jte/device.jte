@param dev.skillstream.console.Frame frame
@param String code
@param String state
@template.part.page(frame = frame, title = "Command-line login", content = @`
  <div class="card stack">
    <h1>Command-line login</h1>
    @if(state.equals("confirm"))
      <p>A command line asks to act as <strong>${frame.user()}</strong> for a week. Approve only if you started it, and it shows this code:</p>
      <p class="code">${code}</p>
      <form method="post" action="/device" class="actions">
        @template.part.csrf(frame)
        <input type="hidden" name="user_code" value="${code}">
        <button class="primary" name="decision" value="approve">Approve</button>
        <button name="decision" value="deny">Deny</button>
      </form>
    @elseif(state.equals("approved") || state.equals("denied"))
      <p role="status">The login was ${state}. You can return to the terminal.</p>
    @else
      @if(state.equals("unknown"))<p class="alert" role="alert">No login is waiting under that code. Check it, or run the login again.</p>@endif
      <form action="/device" class="stack">
        <label>The code that the terminal shows <input name="user_code" required autofocus autocomplete="off"></label>
        <button class="primary">Continue</button>
      </form>
    @endif
  </div>
`)

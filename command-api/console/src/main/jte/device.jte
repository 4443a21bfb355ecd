@param dev.skillstream.console.Frame frame
@param String code
@param Boolean pending
@param String until
@template.part.page(frame = frame, title = "Command-line login", content = @`
  <div class="card stack">
    <h1>Command-line login</h1>
    @if(frame.readOnly())
      <p>You are signed in with a token that cannot write, so you cannot approve a login. Sign in with another.</p>
    @elseif(pending)
      <p>A command line asks to act as <strong>${frame.user()}</strong> @if(until.isEmpty())for a week@else until @template.part.time(until), when the token that you signed in with ends@endif. Approve only if you started it, and it shows this code:</p>
      <p class="code">${code}</p>
      <form method="post" action="/device" class="actions">
        @template.part.guard(frame)
        <input type="hidden" name="user_code" value="${code}">
        <button class="primary" name="decision" value="approve">Approve</button>
        <button name="decision" value="deny">Deny</button>
      </form>
    @else
      <form action="/device" class="stack">
        <label>The code that the terminal shows <input name="user_code" value="${code}" required autofocus autocomplete="off"></label>
        @if(!code.isEmpty())<div class="answer"><div class="alert" role="alert"><div data-field="user_code">No login is waiting under that code. Check it, or run the login again.</div></div></div>@endif
        <button class="primary">Continue</button>
      </form>
    @endif
  </div>
`)

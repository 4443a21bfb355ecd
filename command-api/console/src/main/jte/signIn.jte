@param dev.skillstream.console.Frame frame
@param String next
@param String fault
@param Boolean company
@template.part.page(frame = frame, title = "Sign in", content = @`
  <form class="card stack" method="post" action="/sign-in">
    <h1>Sign in</h1>
    @if(!fault.isEmpty())<p class="alert" role="alert">${fault}</p>@endif
    @if(company)<a class="button primary wide" href="/oidc/start?next=${dev.skillstream.console.Urls.query(next)}">Sign in with your company account</a>@endif
    <input type="hidden" name="next" value="${next}">
    <label>Token <input name="token" type="password" required autofocus autocomplete="off"></label>
    <button class="${company ? "" : "primary"}">Sign in</button>
    <p class="muted">Get one with <code>skillstream token create</code>, or from your administrator. The first one is in <code>admin.token</code> in the server's data folder.</p>
  </form>
`)

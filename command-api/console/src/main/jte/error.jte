@import dev.skillstream.console.Refusal
@import dev.skillstream.http.Statuses
@param dev.skillstream.console.Frame frame
@param dev.skillstream.message.Failure failure
@param Boolean shared
!{var status = Statuses.of(failure);}
@template.part.page(frame = frame, title = "Error", content = @`
  <div class="card stack">
    <h1>${status == 404 ? "Not found" : status == 503 ? "Not available just now" : status >= 500 ? "The server has a problem" : "That did not work"}</h1>
    <p class="alert" role="alert">${Refusal.words(failure)}</p>
    <p>
      @if(status == 404 && shared)
        The link may have been revoked, have expired, or be incomplete. Ask the person who sent it for a new one.
      @elseif(status == 404)
        It may have been deleted or renamed, or lie in a vault that you are not a member of. Try the search, or <a href="/">go to your vault</a>.
      @elseif(Statuses.isWorthRetrying(failure))
        Wait a moment, then load this page again.
      @elseif(!shared)
        Go back and try again, or <a href="/">go to your vault</a>.
      @endif
    </p>
  </div>
`)

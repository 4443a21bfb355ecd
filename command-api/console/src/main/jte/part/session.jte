@param dev.skillstream.console.Frame frame
<p class="alert" role="alert">
  @if(frame.user().isEmpty())
    You are signed out, so nothing was changed. Your input is still here. <a href="/" target="_blank">Sign in again in a new tab</a>, then send it again.
  @else
    <span data-csrf="${frame.csrf()}" data-user="${frame.user()}">You have signed in as <strong>${frame.user()}</strong> since this page was loaded, so nothing was changed. Send it again to act as ${frame.user()}.</span>
  @endif
</p>

@param dev.skillstream.console.Frame frame
@param String label
@param String style = "primary"
@if(frame.mayWrite())<button class="${style}">${label}</button>@endif
@if(frame.mayPropose())
  <input name="title" aria-label="Title of the proposal" placeholder="Title of the proposal" maxlength="256">
  <button class="${frame.mayWrite() ? "" : "primary"}" name="propose" value="true">Propose</button>
@endif

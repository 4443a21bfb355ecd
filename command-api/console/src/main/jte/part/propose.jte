@param dev.skillstream.console.Frame frame
@if(frame.mayPropose())
  <input name="title" value="${frame.proposal()}" aria-label="Title of the proposal" placeholder="Title of the proposal" maxlength="256">
  <button class="${frame.mayWrite() ? "" : "primary"}" name="propose" value="true">Propose</button>
@endif

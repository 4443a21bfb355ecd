@param dev.skillstream.console.Frame frame
@if(frame.mayPropose())
  <span class="proposing">
    <input name="title" aria-label="Title of the proposal" placeholder="Title of the proposal" maxlength="256">
    <button class="${frame.mayWrite() ? "" : "primary"}" name="propose" value="true">Propose</button>
  </span>
@endif

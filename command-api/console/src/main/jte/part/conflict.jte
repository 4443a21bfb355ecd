@param java.util.List<dev.skillstream.message.HistoryEntry> others
@param Integer version
@param Boolean gone
@param dev.skillstream.diff.MarkedDiff diff
@param String earlier
<div class="panel stack" id="conflict">
  <div class="alert" role="alert">
    <strong>Not saved yet.</strong> ${gone ? "This file was deleted while you were editing it." : "You and someone else have changed the same lines. Everything else is merged, whichever side you choose."}
    <ul>@for(var other : others)<li>${other.by()} saved version ${other.version()}, @template.part.time(other.time())</li>@endfor</ul>
  </div>
  <p><span class="tag removed">− theirs</span> <span class="tag added">+ yours</span> @if(!gone)<span class="muted">To combine the two, change your text below, and then keep yours.</span>@endif</p>
  @template.part.diff(diff)
  <div class="actions">
    <button name="choice" value="resolve=mine+${version}${earlier}">${gone ? "Add the file again" : "Keep mine there"}</button>
    @if(!gone)<button name="choice" value="resolve=theirs+${version}${earlier}">Keep theirs there</button>@endif
  </div>
</div>

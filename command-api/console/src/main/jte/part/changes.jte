@param dev.skillstream.console.VersionChanges changes
@if(changes.diff() == null)
  <p class="muted">The content of one of these versions has been purged, or is too large to compare.</p>
@else
  <ul class="plain">
    @for(var link : changes.addedLinks().stream().limit(1000).toList())<li><span class="tag added">link added</span> ${link.source().address()} → ${link.target().address()}</li>@endfor
    @for(var link : changes.removedLinks().stream().limit(1000).toList())<li><span class="tag removed">link removed</span> ${link.source().address()} → ${link.target().address()}</li>@endfor
  </ul>
  @template.part.diff(changes.diff())
@endif

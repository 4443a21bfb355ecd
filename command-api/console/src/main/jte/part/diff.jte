@import dev.skillstream.diff.MarkedDiff.Kind
@param dev.skillstream.diff.MarkedDiff diff
@if(diff.rows().isEmpty())
  <p class="muted">No text differs.</p>
@else
  <div class="diff">
    @for(var row : diff.rows())
      @if(row.kind() == Kind.FILE)
        <div class="file">${row.text().replace("(fields)", "Other fields").replace("(manual links)", "Manual links")}</div>
      @elseif(row.kind() == Kind.GAP || row.kind() == Kind.NOTE)
        <div class="gap">${row.kind() == Kind.GAP ? "⋯" : row.text()}</div>
      @else
        <div class="${row.kind() == Kind.ADDED ? "added" : row.kind() == Kind.REMOVED ? "removed" : "same"}" data-number="${row.after() > 0 ? "" + row.after() : row.before() > 0 ? "" + row.before() : " "}"><span class="sign">${row.kind() == Kind.ADDED ? "+" : row.kind() == Kind.REMOVED ? "-" : " "}</span><span>@for(var piece : row.pieces())@if(!piece.changed())${piece.text()}@elseif(row.kind() == Kind.ADDED)<ins>${piece.text().replace("\r", "␍")}</ins>@else<del>${piece.text().replace("\r", "␍")}</del>@endif@endfor</span></div>
      @endif
    @endfor
  </div>
@endif
@if(diff.cut())<p class="alert">These are only the first 3,000 lines. The command line prints them all.</p>@endif

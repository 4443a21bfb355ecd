@param String diff
<div class="diff">@for(var line : diff.lines().limit(3000).toList())<div class="${line.startsWith("+++ ") || line.startsWith("--- ") ? "file" : line.startsWith("+") ? "added" : line.startsWith("-") ? "removed" : line.startsWith("@@") ? "muted" : "same"}">${line.length() > 2000 ? line.substring(0, 2000) + "…" : line}</div>@endfor</div>
@if(diff.lines().count() > 3000)<p class="muted">These are the first 3,000 lines; the command line prints them all.</p>@endif

@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.skill.Document document
@param String path
@param String text
!{var base = Urls.skill(document.skill().id());}
!{var lines = text.lines().limit(20_001).toList();}
@template.part.page(frame = frame, title = path, content = @`
  <div class="head pinned">
    <h1><a href="${base}">${document.skill().name()}</a> / ${path}</h1>
    <div class="actions">
      @if(frame.mayChange())<a class="button primary" href="${base}/edit${path.equals("SKILL.md") ? "" : "?file=" + Urls.query(path)}">${frame.mayWrite() ? "Edit" : "Propose an edit"}</a>@endif
      <a class="button" href="${path.equals("SKILL.md") ? base : Urls.file(document.skill().id(), path)}">Its page</a>
    </div>
  </div>
  <div class="diff lines">@for(int at = 1; at <= Math.min(20_000, lines.size()); at++)<div id="L${at}" data-number="${at}"><span>${lines.get(at - 1)}</span></div>@endfor</div>
  @if(lines.size() > 20_000)<p class="muted">These are the first 20,000 lines.</p>@endif
`)

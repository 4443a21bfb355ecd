@param dev.skillstream.console.Frame frame
@param String base
@param String sourceId
@param java.util.List<dev.skillstream.console.Relation> rows
<ul class="plain">
  @for(var row : rows)
    <li>
      <a href="${row.url()}">${row.label()}</a>
      @for(var tag : row.tags())<span class="tag ${row.manual() != null ? "manual" : tag.equals("mention") ? "" : "named"}">${tag}</span> @endfor
      @for(var place : row.places())<a class="place" href="${place.url()}">${place.label()}</a> @endfor
      @if(row.manual() != null)
        @if(!sourceId.isEmpty() && frame.mayChange())
          <form class="inline" method="post" action="${base}/links/${row.manual().id()}/remove">
            @template.part.guard(frame)
            <input type="hidden" name="sourceId" value="${sourceId}">
            <button class="small danger" name="propose" value="${frame.mayWrite() ? "" : "true"}" aria-label="${frame.mayWrite() ? "Remove" : "Propose to remove"} the link to ${row.label()}">${frame.mayWrite() ? "Remove" : "Propose to remove"}</button>
          </form>
        @endif
        @if(row.manual().note() != null)<div class="muted">${row.manual().note()}</div>@endif
      @endif
    </li>
  @endfor
</ul>

@param dev.skillstream.console.Frame frame
@param String query
@param dev.skillstream.message.SearchHits hits
@template.part.page(frame = frame, title = "Search", content = @`
  <h1>Search@if(!query.isBlank()) for “${query}”@endif</h1>
  @if(hits.total() > hits.items().size())<p class="muted">The best ${hits.items().size()} of ${hits.total()}</p>@endif
  <div class="panel">@template.hits(query, hits)</div>
`)

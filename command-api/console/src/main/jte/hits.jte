@import dev.skillstream.console.Urls
@param String query
@param dev.skillstream.message.SearchHits hits
@for(var hit : hits.items())
  <a class="hit" href="${Urls.skill(hit.id())}">
    <strong>${hit.name()}</strong> <span class="tag">${hit.vault().slug()}</span>@if(hit.deprecation() != null) <span class="tag removed">deprecated</span>@endif
    <span class="muted clip">${hit.snippet() == null ? hit.description() : hit.snippet()}</span>
  </a>
@else
  <p class="hit muted">No skill matches “${query}”. Try fewer or other words.</p>
@endfor

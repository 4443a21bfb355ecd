@import dev.skillstream.console.*
@param String query
@param dev.skillstream.message.SearchHits hits
@if(!hits.items().isEmpty() && hits.items().stream().allMatch(hit -> hit.weak()))
  <p class="hit muted" id="weak">No skill matches “${query}” well. These have only a small part of it.</p>
@endif
@for(var hit : hits.items())
  <a class="hit ${hit.weak() ? "weak" : ""}" href="${Urls.skill(hit.id())}">
    <strong>@template.part.marked(hit.name(), hit.matchedWords())</strong> <span class="tag">${hit.vault().slug()}</span>@if(hit.weak()) <span class="tag manual">weak match</span>@endif@if(hit.deprecation() != null) <span class="tag removed">deprecated</span>@endif
    <span class="muted snippet">@template.part.marked(Snippets.of(hit), hit.matchedWords())</span>
  </a>
@else
  <p class="hit muted">@if(query.isBlank())Type a name, a subject or a task into the search box.@else No skill matches “${query}”. Try fewer or other words.@endif</p>
@endfor

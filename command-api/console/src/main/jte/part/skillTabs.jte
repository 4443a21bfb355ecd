@import dev.skillstream.console.Urls
@param String id
@param String tab
<nav class="tabs" aria-label="Skill">
  @for(var entry : new String[][] {{"", "Skill"}, {"/graph", "Graph"}, {"/history", "History"}})
    <a href="${Urls.skill(id)}${entry[0]}" aria-current="${entry[0].equals(tab) ? "page" : "false"}">${entry[1]}</a>
  @endfor
</nav>

@import dev.skillstream.console.Urls
@param dev.skillstream.vault.VaultView vault
@param String tab
<div class="head">
  <h1>${vault.name()} @if(vault.isReadOnly())<span class="tag">read-only</span>@endif</h1>
  @if(!vault.isReadOnly())<a class="button primary" href="${Urls.vault(vault.slug())}/new">New skill</a>@endif
</div>
<nav class="tabs" aria-label="Vault">
  @for(var entry : new String[][] {{"", "Skills"}, {"/graph", "Graph"}, {"/activity", "Activity"}, {"/broken", "Broken mentions"}})
    <a href="${Urls.vault(vault.slug())}${entry[0]}" aria-current="${entry[0].equals(tab) ? "page" : "false"}">${entry[1]}</a>
  @endfor
</nav>

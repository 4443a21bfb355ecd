@import dev.skillstream.console.Urls
@param dev.skillstream.console.Frame frame
@param dev.skillstream.message.VaultView vault
@param String tab
<div class="head">
  <h1>${vault.name()} @if(!frame.mayWrite())<span class="tag">${frame.mayPropose() ? "you can propose changes" : "read-only"}</span>@endif @if(!vault.isEnabled())<a class="tag manual" href="/account#vaults">not synced to your agents</a>@endif</h1>
  @if(frame.mayChange())
    <div class="actions">
      <a class="button primary" href="${Urls.vault(vault.slug())}/new">${frame.mayWrite() ? "New skill" : "Propose a skill"}</a>
      <a class="button" href="${Urls.vault(vault.slug())}/import">${frame.mayWrite() ? "Import" : "Propose"} a zip</a>
    </div>
  @endif
</div>
<nav class="tabs" aria-label="Vault">
  @for(var entry : new String[][] {{"", "Skills"}, {"/overview", "Overview"}, {"/graph", "Graph"}, {"/activity", "Activity"}, {"/proposals", "Proposals"}, {"/broken", "Report"}, {"/uses", "Used vaults"}, {"/shares", "Shares"}, {"/members", "Members"}})
    @if(!entry[0].equals("/members") || vault.type().equals("enterprise"))
      <a href="${Urls.vault(vault.slug())}${entry[0]}" aria-current="${entry[0].equals(tab) ? "page" : "false"}">${entry[1]}</a>
    @endif
  @endfor
</nav>

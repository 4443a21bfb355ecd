@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.message.VaultView vault
@param Boolean all
@param dev.skillstream.message.Page<dev.skillstream.message.ProposalView> page
@template.part.page(frame = frame, title = "Proposals", content = @`
  @template.part.vaultHead(frame, vault, "/proposals")
  <p class="muted">${vault.isReadOnly() ? "Your own" : "All"} ${all ? "" : "open"} proposals, newest first. <a href="${all ? "?" : "?all=true"}">${all ? "Show only the open ones" : "Show the closed ones too"}</a></p>
  <ul class="rows panel">
    @for(var proposal : page.items())
      <li>
        <span><a href="${Urls.proposal(proposal.id())}">${proposal.title()}</a> <span class="tag">${proposal.status()}</span></span>
        <span class="muted">${proposal.author()}, @template.part.time(proposal.openedAt())</span>
      </li>
    @else
      <li class="muted">None. A proposal is a change that waits for one of the vault's writers to approve it.</li>
    @endfor
  </ul>
  @if(page.nextCursor() != null)<p><a class="button" href="?cursor=${page.nextCursor()}${all ? "&all=true" : ""}">Older proposals</a></p>@endif
`)

@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.message.VaultView vault
@param String url
@param String skill
@param java.util.List<dev.skillstream.message.Share> shares
!{var base = Urls.vault(vault.slug()) + "/shares";}
@template.part.page(frame = frame, title = "Shares", content = @`
  @template.part.vaultHead(frame, vault, "/shares")
  @template.part.secret("Copy the link.", url)
  <section id="shares" class="panel">
    <p class="muted">Anyone with a link can read and install the skill, and the skills that it needs, without signing in.</p>
    <ul class="rows">
      @for(var share : shares)
        <li>
          <span><strong>${share.slug() == null ? "The whole vault" : share.lent().isEmpty() ? share.slug() : String.join(", ", share.lent())}</strong>@if(!share.lent().isEmpty()) <span class="tag">in another vault's link</span>@endif <span class="tag">${share.live() ? "live" : "frozen"}</span>
            <span class="muted">by ${share.makerName()}, @template.part.time(share.createdAt())@if(share.expiresAt() != null), expires @template.part.time(share.expiresAt())@endif</span></span>
          @template.part.action(frame = frame, action = base + "/" + share.id() + "/revoke", label = share.lent().isEmpty() ? "Revoke" : "Take out")
        </li>
      @endfor
    </ul>
    @if(vault.isReadOnly() && vault.type().equals("enterprise"))
      <p>Only the owner and admins can share this vault's skills.</p>
    @else
      <form class="fields" method="post" action="${base}">
        @template.part.csrf(frame)
        <label>Skill <input name="skill" value="${skill}" placeholder="A slug, or empty for the whole vault"></label>
        @template.part.expiry()
        <label class="check"><input type="checkbox" name="live"> Follow changes</label>
        <button class="primary">Create a link</button>
      </form>
    @endif
  </section>
`)

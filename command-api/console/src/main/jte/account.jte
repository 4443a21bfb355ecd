@import dev.skillstream.console.*
@param Frame frame
@param String email
@param String secret
@param java.util.List<dev.skillstream.message.Invitation> invitations
@param java.util.List<dev.skillstream.message.Token> tokens
@param java.util.Map<String, dev.skillstream.message.Membership> memberships
@param java.util.Map<String, dev.skillstream.message.VaultSettings> settings
@template.part.page(frame = frame, title = "Account", content = @`
  <h1>${frame.user()} <span class="muted">${email}</span></h1>
  @template.part.secret("Copy your new token.", secret)
  @if(!invitations.isEmpty())
    <section id="invitations" class="panel">
      <h2>Invitations</h2>
      <p class="muted">Accepting offers the vault's skills, scripts included, to your agents.</p>
      <ul class="rows">
        @for(var invitation : invitations)
          <li>
            <span><strong>${invitation.vaultName()}</strong> <span class="tag">${invitation.role()}</span></span>
            <span class="actions">
              @template.part.action(frame = frame, action = "/account/invitations/" + invitation.id(), label = "Accept", name = "answer", value = "accept")
              @template.part.action(frame = frame, action = "/account/invitations/" + invitation.id(), label = "Decline", name = "answer", value = "decline")
            </span>
          </li>
        @endfor
      </ul>
    </section>
  @endif
  <section id="vaults" class="panel">
    <h2>Vaults</h2>
    <p class="muted">Only an enabled vault is synced, and offered to your agents.</p>
    <ul class="rows">
      @for(var vault : frame.vaults())
        !{var refuses = settings.get(vault.id()).refusesSecrets();}
        !{var reviews = settings.get(vault.id()).requiresReview();}
        <li>
          <span><a href="${Urls.vault(vault.slug())}">${vault.name()}</a> @if(!vault.isEnabled())<span class="tag manual">not enabled</span>@endif @if(refuses)<span class="tag">refuses secrets</span>@endif @if(reviews)<span class="tag">requires review</span>@endif</span>
          <span class="actions">
            @if(memberships.get(vault.id()).role().equals("owner"))@template.part.action(frame = frame, action = "/account/vaults/" + vault.id() + "/settings/secrets", label = refuses ? "Only warn of secrets" : "Refuse secrets", name = "value", value = refuses ? "warn" : "refuse")@endif
            @if(memberships.get(vault.id()).role().equals("owner") && vault.type().equals("enterprise"))@template.part.action(frame = frame, action = "/account/vaults/" + vault.id() + "/settings/review", label = reviews ? "Make review optional" : "Require review", name = "value", value = reviews ? "optional" : "required")@endif
            @template.part.action(frame = frame, action = "/account/vaults/" + vault.id(), label = vault.isEnabled() ? "Disable" : "Enable", name = "enabled", value = "" + !vault.isEnabled())
          </span>
        </li>
      @endfor
    </ul>
    <form class="fields" method="post" action="/account/vaults">
      @template.part.csrf(frame)
      <label>Slug <input name="slug" required placeholder="platform"></label>
      <label>Name <input name="name" placeholder="Platform team"></label>
      <label class="check"><input type="checkbox" name="secrets" value="refuse" checked> Refuse secrets</label>
      <button>Create a team vault</button>
    </form>
  </section>
  <section id="tokens" class="panel">
    <h2>Tokens</h2>
    <ul class="rows">
      @for(var token : tokens)
        <li>
          <span>${token.label().isEmpty() ? "No label" : token.label()} @if(!token.limits().isEmpty())<span class="tag">${token.limits()}</span>@endif
            <span class="muted">made @template.part.time(token.createdAt())@if(token.expiresAt() != null), expires @template.part.time(token.expiresAt())@endif</span></span>
          @template.part.action(frame = frame, action = "/account/tokens/" + token.id() + "/revoke", label = "Revoke", question = "Revoke this token? It stops working at once.")
        </li>
      @endfor
    </ul>
    <form class="fields" method="post" action="/account/tokens">
      @template.part.csrf(frame)
      <label>Label <input name="label" required placeholder="What it is for"></label>
      @template.part.expiry()
      <label class="check"><input type="checkbox" name="readOnly" checked> Read-only</label>
      <label class="check"><input type="checkbox" name="proposeOnly"> Can propose, and not write</label>
      <label>Vault <select name="vault"><option value="">All of mine</option>@for(var vault : frame.vaults())<option value="${vault.id()}">${vault.slug()}</option>@endfor</select></label>
      <button>Create a token</button>
    </form>
  </section>
`)

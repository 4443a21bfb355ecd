@import dev.skillstream.console.*
@import dev.skillstream.account.Accounts
@param Frame frame
@param String email
@param java.util.List<dev.skillstream.message.Invitation> invitations
@param java.util.Map<String, dev.skillstream.message.User> senders
@param java.util.List<dev.skillstream.message.Token> tokens
@param String present
@param String giver
@param java.util.Map<String, dev.skillstream.message.Membership> memberships
@param java.util.Map<String, dev.skillstream.message.VaultSettings> settings
@template.part.page(frame = frame, title = "Account", content = @`
  <h1>${frame.user()} <span class="muted">${email}</span> @if(frame.readOnly())<span class="tag manual">signed in with a limited token</span>@endif</h1>
  @if(!invitations.isEmpty())
    <section id="invitations" class="panel">
      <h2>Invitations</h2>
      <p class="muted">Accepting offers the vault's skills, scripts included, to your agents. Anyone can give a vault any name, so check who sent it.</p>
      <ul class="rows">
        @for(var invitation : invitations)
          !{var sender = senders.get(invitation.id());}
          <li>
            <span><strong>${invitation.vaultName()}</strong> <code>${invitation.vaultSlug()}</code> <span class="tag">as ${invitation.role()}</span>
              <span class="muted">from ${sender.name()} (${sender.email()})</span></span>
            @if(!frame.readOnly())
              <div class="actions">
                @template.part.action(frame = frame, action = "/account/invitations/" + invitation.id(), label = "Accept", name = "answer", value = "accept", seen = invitation.role(), style = "primary")
                @template.part.action(frame = frame, action = "/account/invitations/" + invitation.id(), label = "Decline", name = "answer", value = "decline", seen = invitation.role())
              </div>
            @endif
          </li>
        @endfor
      </ul>
    </section>
  @endif
  <section id="vaults" class="panel">
    <h2>Vaults</h2>
    <p class="muted">Only an enabled vault is synced, and offered to your agents. Disabling one changes nothing for its other members.</p>
    <ul class="rows">
      @for(var vault : frame.vaults())
        !{var set = settings.get(vault.id());}
        !{var action = "/account/vaults/" + vault.id();}
        !{var owns = memberships.get(vault.id()).role().equals("owner");}
        <li>
          <span><a href="${Urls.vault(vault.slug())}">${vault.name()}</a> @if(!vault.isEnabled())<span class="tag manual">not enabled</span>@endif @if(set.refusesSecrets())<span class="tag">refuses secrets</span>@endif @if(set.requiresReview())<span class="tag">requires review</span>@endif</span>
          @if(!frame.readOnly())
            <div class="actions">
              @if(owns)@template.part.action(frame = frame, action = action + "/settings/secrets", label = set.refusesSecrets() ? "Only warn of secrets" : "Refuse secrets", name = "value", value = set.refusesSecrets() ? "warn" : "refuse", seen = set.secrets())@endif
              @if(owns && vault.type().equals("enterprise"))@template.part.action(frame = frame, action = action + "/settings/review", label = set.requiresReview() ? "Make review optional" : "Require review", name = "value", value = set.requiresReview() ? "optional" : "required", seen = set.review())@endif
              @template.part.action(frame = frame, action = action, label = vault.isEnabled() ? "Disable" : "Enable", name = "enabled", value = "" + !vault.isEnabled(), seen = "" + vault.isEnabled())
            </div>
          @endif
        </li>
      @endfor
    </ul>
    @if(frame.mayCreateVaults())<div class="fields"><a class="button" href="/account/vaults">New team vault</a></div>@endif
  </section>
  @for(var sessions : new boolean[] {false, true})
    <section id="${sessions ? "sign-ins" : "tokens"}" class="panel">
      <h2>${sessions ? "Sign-ins" : "Tokens"}</h2>
      <ul class="rows">
        @for(var token : tokens.stream().filter(one -> Accounts.isSession(one) == sessions).toList())
          !{var current = token.id().equals(present) || token.id().equals(giver);}
          <li>
            <span>${sessions ? "A browser" : token.label().isEmpty() ? "No label" : token.label()} @if(!token.limits().isEmpty())<span class="tag">${token.limits()}</span>@endif
              @if(current)<span class="tag added">${sessions ? "this one" : "you signed in with it"}</span>@endif
              <span class="muted">${sessions ? "signed in" : "made"} @template.part.time(token.createdAt())@if(token.expiresAt() != null), ends @template.part.time(token.expiresAt())@endif</span></span>
            @if(!frame.readOnly() && !(sessions && current))
              @template.part.action(frame = frame, action = "/account/tokens/" + token.id() + "/revoke", label = sessions ? "End it" : "Revoke", style = "danger", question = sessions ? "Sign that browser out?" : current ? "You signed in with this token. Revoking it signs you out here, and you will need another to get back in. Revoke it?" : "Revoke this token? It stops working at once, as do the sign-ins that were made with it.")
            @endif
          </li>
        @else
          <li class="muted">None.</li>
        @endfor
      </ul>
      @if(!sessions && !frame.readOnly())
        <form class="fields" method="post" action="/account/tokens">
          @template.part.guard(frame)
          <label>Label <input name="label" required placeholder="What it is for"></label>
          <label>It can <select name="access"><option value="read">Only read</option><option value="propose">Read and propose</option><option value="write">Read and write</option></select></label>
          <label>Vault <select name="vault"><option value="">All of mine</option>@for(var vault : frame.vaults())<option value="${vault.id()}">${vault.slug()}</option>@endfor</select></label>
          @template.part.expiry()
          <button class="primary">Create a token</button>
        </form>
      @endif
    </section>
  @endfor
`)

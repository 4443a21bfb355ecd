@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.message.VaultView vault
@param String me
@param String role
@param java.util.Set<String> disabled
@param java.util.List<dev.skillstream.message.Member> members
@param java.util.List<dev.skillstream.message.Invitation> invitations
!{var base = Urls.vault(vault.slug());}
@template.part.page(frame = frame, title = "Members", content = @`
  @template.part.vaultHead(frame, vault, "/members")
  @if(vault.isReadOnly())
    <p>You can read this vault. Its owner and admins manage its members.</p>
  @else
    <section id="members" class="panel">
      <h2>Members</h2>
      <p class="muted">Members read and propose. Admins also write, share and manage members.</p>
      <ul class="rows">
        @for(var member : members)
          !{var action = base + "/members/" + member.userId();}
          !{var other = member.role().equals("admin") ? "member" : "admin";}
          !{var ending = member.role().equals("admin") ? " The share links and invitations that they made here end for good." : "";}
          <li>
            <span>${member.name()} <span class="muted">${member.email()}</span> <span class="tag">${member.role()}</span>
              @if(disabled.contains(member.userId()))<span class="tag removed">disabled, and cannot sign in</span>
              @elseif(!member.isEnabled())<span class="tag manual">their agents do not get this vault</span>@endif</span>
            @if(!frame.readOnly() && !member.role().equals("owner") && !member.userId().equals(me))
              <div class="actions">
                @template.part.action(frame = frame, action = action, label = "Make " + other, name = "change", value = other, seen = member.role(), question = ending.isEmpty() ? "" : "Make " + member.name() + " a member?" + ending)
                @if(role.equals("owner") && member.isEnabled() && !disabled.contains(member.userId()))@template.part.action(frame = frame, action = action, label = "Hand over", name = "change", value = "owner", seen = member.role(), style = "danger", question = "Make " + member.name() + " the owner? You stay as an admin.")@endif
                @template.part.action(frame = frame, action = action, label = "Remove", name = "change", value = "remove", seen = member.role(), style = "danger", question = "Remove " + member.name() + "? They can no longer read this vault." + ending)
              </div>
            @endif
          </li>
        @endfor
      </ul>
    </section>
    <section id="invitations" class="panel">
      <h2>Invitations</h2>
      <p class="muted">No mail is sent. People find their invitation when they sign in with that address, for 14 days.</p>
      <ul class="rows">
        @for(var invitation : invitations)
          <li>
            <span>${invitation.email()} <span class="tag">${invitation.role()}</span> <span class="muted">until @template.part.time(invitation.expiresAt())</span></span>
            @if(!frame.readOnly())@template.part.action(frame = frame, action = base + "/invitations/" + invitation.id() + "/revoke", label = "Revoke", style = "danger")@endif
          </li>
        @endfor
      </ul>
      @if(!frame.readOnly())
        <form class="fields" method="post" action="${base}/invitations">
          @template.part.guard(frame)
          <label>Email <input name="email" type="email" required></label>
          <label>Role <select name="role"><option value="member">Member: reads</option><option value="admin">Admin: writes and manages</option></select></label>
          <button class="primary">Invite</button>
        </form>
      @endif
    </section>
  @endif
  @if(!frame.readOnly() && !role.equals("owner") && vault.type().equals("enterprise"))
    @template.part.action(frame = frame, action = base + "/members/" + me, label = "Leave this vault", name = "change", value = "remove", style = "danger", question = "Leave " + vault.name() + "? You need a new invitation to come back." + (role.equals("admin") ? " The share links and invitations that you made here end for good." : ""))
  @endif
`)

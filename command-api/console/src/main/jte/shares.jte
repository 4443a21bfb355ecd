@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.message.VaultView vault
@param String skill
@param Preview<dev.skillstream.message.Bundle> preview
@param String seen
@param java.util.List<dev.skillstream.message.Share> shares
!{var base = Urls.vault(vault.slug()) + "/shares";}
!{var bundle = preview.plan();}
@template.part.page(frame = frame, title = "Shares", content = @`
  @template.part.vaultHead(frame, vault, "/shares")
  @if(bundle != null)
    !{var count = dev.skillstream.report.Wording.count(bundle.skills().size(), "skill");}
    <form id="sharing" class="panel stack public" method="post" action="${base}" data-confirm="${skill.isEmpty() ? "Publish all of " + vault.name() + " (" + count + ") to anyone who has the link?" : ""}">
      <h2>Share ${skill.isEmpty() ? "the whole vault" : skill}</h2>
      <p>Anyone who has the link can read and install <strong>${count}</strong>, with every file, without signing in:</p>
      <ul class="plain served">
        @for(var one : bundle.skills())
          <li><a href="${Urls.skill(one.id())}">${one.slug()}</a> @if(!one.vault().equals(vault.slug()))<span class="tag manual">from ${one.vault()}</span>@endif <span class="muted">${one.why()}</span></li>
        @endfor
      </ul>
      @template.part.guard(frame, seen)
      <input type="hidden" name="${skill.isEmpty() ? "whole" : "skill"}" value="${skill.isEmpty() ? "true" : skill}">
      <div class="fields">
        <label>It serves <select name="live"><option value="">These versions, as they are now</option><option value="true">Later changes too, and ${skill.isEmpty() ? "new skills" : "newly needed skills"}</option></select></label>
        @template.part.expiry()
        <button class="primary ${skill.isEmpty() ? "danger" : ""}">${skill.isEmpty() ? "Publish the whole vault" : "Create a link"}</button>
        <a class="button" href="${base}">Cancel</a>
      </div>
    </form>
  @elseif(!frame.readOnly() && !(vault.isReadOnly() && vault.type().equals("enterprise")))
    <form class="panel fields">
      <label>Skill to share <input name="skill" value="${skill}" required placeholder="Its slug"></label>
      <button class="primary">Show what a link serves</button>
      <a class="button danger" href="?whole=true">Share the whole vault…</a>
      <div class="answer">@template.part.refusal(preview.refusal())</div>
    </form>
  @endif
  <section id="shares" class="panel">
    <h2>Links that work</h2>
    <p class="muted">A link lets anyone read and install a skill, and the skills that it needs, without signing in.@if(vault.isReadOnly() && vault.type().equals("enterprise")) Only the owner and admins can make one.@endif@if(shares.isEmpty()) There is none.@endif</p>
    <ul class="rows">
      @for(var share : shares)
        !{var lent = !share.lent().isEmpty();}
        <li>
          <span>@if(share.slug() == null)<span class="tag removed">The whole vault</span>@else<strong>${lent ? String.join(", ", share.lent()) : share.slug()}</strong>@endif@if(lent) <span class="tag">in another vault's link</span>@endif <span class="tag">${share.live() ? "follows changes" : "as it was when shared"}</span>
            <span class="muted"><code>${share.id().substring(0, 8)}</code> by ${share.makerName()}, @template.part.time(share.createdAt())@if(share.expiresAt() != null), expires @template.part.time(share.expiresAt())@endif</span></span>
          @if(!frame.readOnly())@template.part.action(frame = frame, action = base + "/" + share.id() + "/revoke", label = lent ? "Take out" : "Revoke", style = "danger", question = lent ? "Take this vault's skills out of that link for good?" : "Revoke this link? It stops working for everyone who has it.")@endif
        </li>
      @endfor
    </ul>
  </section>
`)

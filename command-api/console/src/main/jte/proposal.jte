@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.message.VaultView vault
@param dev.skillstream.message.ProposalMessages.ProposalReview review
@param dev.skillstream.diff.MarkedDiff diff
@param Boolean mine
@param Boolean writes
!{var proposal = review.proposal();}
!{var open = proposal.status().equals("open");}
!{var action = Urls.proposal(proposal.id());}
!{var breaks = review.breaks();}
@template.part.page(frame = frame, title = proposal.title(), content = @`
  <h1>${proposal.title()} <span class="tag" id="status">${proposal.status()}</span></h1>
  <p class="muted">Proposed on @template.part.time(proposal.openedAt()) by ${proposal.author()} for <a href="${Urls.vault(vault.slug())}/proposals">${vault.slug()}</a>.
    @if(!open)It was ${proposal.fate()}@elseif(!review.mayApprove() && review.conflicts().isEmpty())It waits for ${mine ? "another" : "a"} writer of the vault.@endif</p>
  @for(var conflict : review.conflicts())<p class="alert" role="alert">It cannot be applied: ${conflict}</p>@endfor
  @if(!review.conflicts().isEmpty())<p class="muted">Its author can make a new one, and withdraw this.</p>@endif
  @for(var warning : review.warnings())<p class="alert" role="alert">@template.part.words(warning)</p>@endfor
  @if(review.merged() && review.conflicts().isEmpty())<p class="alert">Its skills have changed since it was made. This is the merged result, against what they are now.</p>@endif
  @if(!breaks.references().isEmpty() || breaks.unseen().total() > 0)
    <section class="panel" id="breaks"><h2>References that it would break</h2>@template.part.references(breaks.references(), breaks.unseen())</section>
  @endif
  @if(!review.adds().isEmpty())
    <section class="panel" id="adds"><h2>References that it adds</h2><ul class="plain">@for(var place : review.adds())<li class="path">${place}</li>@endfor</ul></section>
  @endif
  <section class="panel">
    <h2>Changes</h2>
    @if(review.diff() == null)<p class="muted">Its content has been erased.</p>@else@template.part.diff(diff)@endif
  </section>
  @if(open && writes && !vault.isReadOnly())
    <form class="panel stack" method="post">
      @template.part.guard(frame, proposal.status())
      <input type="hidden" name="plan" value="${review.plan()}">
      <label>Note for the author, if you reject it <textarea name="note" rows="2"></textarea></label>
      <div class="actions">
        @if(review.mayApprove())<button class="primary" name="action" value="approve">Approve</button>@endif
        <button class="danger" name="action" value="reject">Reject</button>
      </div>
    </form>
  @endif
  <div class="actions">
    @if(open && mine && frame.mayChange())@template.part.action(frame = frame, action = action, label = "Withdraw", name = "action", value = "withdraw", seen = proposal.status())@endif
    @if(writes && review.diff() != null && !proposal.status().equals("approved"))@template.part.action(frame = frame, action = action, label = "Erase its content", name = "action", value = "purge", seen = proposal.status(), style = "danger", question = "Erase this proposal's content for good?")@endif
  </div>
`)

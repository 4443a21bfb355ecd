@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.message.VaultView vault
@param Draft draft
@param java.util.List<dev.skillstream.message.Failure.Detail> problems
@param java.util.List<Draft> theirs
@param dev.skillstream.write.Doubts doubts = dev.skillstream.write.Doubts.NONE
!{var fresh = draft.skillId().isEmpty();}
!{var title = fresh ? "New skill" : !draft.isFile() ? "Edit " + draft.name() : draft.resourceId().isEmpty() ? "New file" : "Edit " + draft.path();}
@template.part.page(frame = frame, title = title, content = @`
  <form id="editor" class="stack" method="post" action="${fresh ? Urls.vault(vault.slug()) + "/new" : Urls.skill(draft.skillId()) + "/edit"}" data-vault="${vault.id()}">
    <div class="head">
      <h1>${title}</h1>
      <div class="actions">
        @template.part.submit(frame, theirs.isEmpty() ? "Save" : "Save mine over theirs")
        <a class="button" href="${fresh ? Urls.vault(vault.slug()) : Urls.skill(draft.skillId())}">Cancel</a>
      </div>
    </div>
    @template.part.csrf(frame)
    <input type="hidden" name="skillId" value="${draft.skillId()}">
    <input type="hidden" name="isFile" value="${String.valueOf(draft.isFile())}">
    <input type="hidden" name="resourceId" value="${draft.resourceId()}">
    <input type="hidden" name="version" value="${draft.version()}">
    <input type="hidden" name="names" value="${draft.names()}">
    @if(draft.isFile())
      <label>Path <input name="path" value="${draft.path()}" required placeholder="references/guide.md"></label>
    @else
      <div class="halves">
        <label>Name <input name="name" value="${draft.name()}" required></label>
        <label>Slug <input name="slug" value="${draft.slug()}" required placeholder="my-skill"></label>
      </div>
      <label>Description <textarea name="description" rows="2" required>${"\n"}${draft.description()}</textarea></label>
    @endif
    @if(!theirs.isEmpty())
      <p class="alert" role="alert">Someone else saved version ${draft.version()} while you were editing. Nothing of yours is stored yet. Take what you need from their version, then save.</p>
    @endif
    @template.part.doubts(frame = frame, doubts = doubts)
    @if(!problems.isEmpty())
      <div class="alert" role="alert" id="problems">
        <strong>Not saved.</strong> Your text is still here.
        <ul>
          @for(var problem : problems)
            <li>
              @if(problem.line() != null)<button type="button" class="quiet" data-line="${problem.line()}">Line ${problem.line()}</button>:@endif
              ${problem.message()}
              @if(problem.mention() != null)<code>${problem.mention()}</code>@endif
              @if(problem.fix() != null)<br>To mend it, ${problem.fix()}.@endif
            </li>
          @endfor
        </ul>
      </div>
    @endif
    <div class="halves">
      <label class="anchored"><span>${theirs.isEmpty() ? "Text" : "Your version"} <span class="muted">· type <code>[[</code> to mention a skill or a file</span></span>
        <textarea id="text" name="text" class="source" spellcheck="false">${"\n"}${draft.text()}</textarea>
      </label>
      @for(var other : theirs)
        <label>Their version@if(!other.isFile()): ${other.name()} (${other.slug()})@endif
          @if(!other.isFile() && !other.description().equals(draft.description()))<span class="muted">${other.description()}</span>@endif
          <textarea id="theirs" class="source" readonly data-names="${other.names()}">${"\n"}${other.text()}</textarea>
        </label>
      @else
        <div class="label">Preview <div id="preview" class="markdown panel" aria-label="Preview" tabindex="0"></div></div>
      @endfor
    </div>
  </form>
  <script type="module" src="/assets/editor.js"></script>
`)

@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.message.VaultView vault
@param Draft draft
!{var fresh = draft.skillId().isEmpty();}
!{var title = fresh ? "New skill" : !draft.isFile() ? "Edit " + draft.name() : draft.resourceId().isEmpty() ? "New file" : "Edit " + draft.path();}
!{var back = fresh ? Urls.vault(vault.slug()) : draft.resourceId().isEmpty() ? Urls.skill(draft.skillId()) : Urls.file(draft.skillId(), draft.path());}
@template.part.page(frame = frame, title = title, styles = "/assets/codemirror.css", content = @`
  <form id="editor" class="stack" method="post" action="${fresh ? Urls.vault(vault.slug()) + "/new" : Urls.skill(draft.skillId()) + "/edit"}" autocomplete="off" data-stays>
    <div class="head">
      <h1>${title}</h1>
      <div class="actions">
        @template.part.submit(frame, "Save")
        <a id="cancel" class="button" href="${back}">Cancel</a>
      </div>
    </div>
    @template.part.guard(frame)
    <input type="hidden" name="vault" value="${vault.id()}">
    <input type="hidden" name="skillId" value="${draft.skillId()}">
    <input type="hidden" name="isFile" value="${String.valueOf(draft.isFile())}">
    <input type="hidden" name="resourceId" value="${draft.resourceId()}">
    <input type="hidden" name="version" value="${draft.version()}">
    <input type="hidden" name="names" value="${draft.names()}">
    <div id="restored" class="notice head" role="status" hidden><span>This is the draft that you had not saved.</span><button type="button" class="small danger">Discard it</button></div>
    <div class="answer"></div>
    @if(draft.isFile())
      <label>Path <input name="path" value="${draft.path()}" required placeholder="references/guide.md"></label>
    @else
      <div class="halves">
        <label>Name <input name="name" value="${draft.name()}" required data-fills-slug></label>
        <label>Slug <input name="slug" value="${draft.slug()}" required placeholder="my-skill"></label>
      </div>
      <label>Description <textarea name="description" rows="2" required>${"\n"}${draft.description()}</textarea></label>
    @endif
    <div class="halves" id="panes">
      <div class="label"><span>Text <span class="muted" id="hint">· type <code>[[</code> to mention a skill or a file</span></span>
        <textarea id="text" name="text" class="source" spellcheck="false" aria-label="Text">${"\n"}${draft.text()}</textarea>
        <div id="findings" class="actions" role="status"></div>
      </div>
      <div class="label" id="previewed"><span>Preview</span><div id="preview" class="markdown panel" role="region" aria-label="Preview" tabindex="0"></div></div>
    </div>
  </form>
  <script src="/assets/codemirror.js"></script>
  <script type="module" src="/assets/editor.js"></script>
`)

@param dev.skillstream.console.Frame frame
@param dev.skillstream.message.VaultView vault
@template.part.page(frame = frame, title = "Import a zip", content = @`
  @template.part.vaultHead(frame, vault, "/import")
  @if(frame.mayChange())
    <form id="upload" class="panel stack" method="post" enctype="multipart/form-data" data-stays>
      @template.part.guard(frame)
      <p class="muted">One skill's folder, or many. A skill with the same slug is updated, and none is deleted.</p>
      <div class="fields">
        <label>Zip file <input name="zip" type="file" accept=".zip,.skill" required data-most="${dev.skillstream.folder.ZipFolder.MAX_ZIP}"></label>
        <button name="step" value="preview">Preview</button>
      </div>
      <div id="result" class="answer"></div>
    </form>
  @else
    <p class="empty">This vault is read-only for you.</p>
  @endif
`)

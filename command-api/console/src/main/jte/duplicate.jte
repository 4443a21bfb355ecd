@import dev.skillstream.console.*
@param Frame frame
@param dev.skillstream.skill.Document document
@param java.util.List<dev.skillstream.message.VaultView> vaults
@template.part.page(frame = frame, title = "Duplicate", content = @`
  <form class="card stack" method="post">
    <h1>Duplicate ${document.skill().name()}</h1>
    @template.part.guard(frame, "" + document.skill().version())
    <label>Name <input name="name" value="${document.skill().name()}" required></label>
    <label>Slug <input name="slug" placeholder="Leave empty for the next free one"></label>
    <label>Vault
      <select name="vault">
        @for(var vault : vaults)
          <option value="${vault.id()}" selected="${vault.id().equals(document.vault().id())}">${vault.name()}</option>
        @endfor
      </select>
    </label>
    <div class="actions"><button class="primary">Duplicate</button><a class="button" href="${Urls.skill(document.skill().id())}">Cancel</a></div>
  </form>
`)

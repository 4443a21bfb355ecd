@import dev.skillstream.console.Urls
@param java.util.List<dev.skillstream.message.BrokenReferences> groups
@param dev.skillstream.console.Frame removing = null
@for(var group : groups)
  <section class="panel cause">
    <h3><a href="${Urls.skill(group.references().get(0).targetSkillId())}/history">${group.what()}</a></h3>
    <p class="muted">By ${group.actorName()}, @template.part.time(group.time())</p>
    @template.part.references(references = group.references(), removing = removing)
    <p>To mend this, @template.part.words(group.mend()).</p>
  </section>
@endfor

@param String label
@param String secret
@if(!secret.isEmpty())
  <label class="notice" role="status">${label} It is shown only this once.<input id="secret" class="path" readonly value="${secret}"></label>
@endif

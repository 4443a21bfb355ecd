@param dev.skillstream.console.Frame frame
@param String seen = ""
<%-- Every form that changes something has these: whose it is, its idempotency key, and the state that its page showed. --%>
<input type="hidden" name="csrf" value="${frame.csrf()}">
<input type="hidden" name="key" value="${dev.skillstream.caller.Secrets.random(18)}">
@if(!seen.isEmpty())<input type="hidden" name="seen" value="${seen}">@endif

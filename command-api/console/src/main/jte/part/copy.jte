@param String label
@param String value
@param String id = null
<div class="copy"><input id="${id}" class="path" readonly value="${value}" aria-label="${label}"><button type="button" data-copy>Copy</button></div>

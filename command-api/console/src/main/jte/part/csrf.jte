@param dev.skillstream.console.Frame frame
<input type="hidden" name="csrf" value="${frame.csrf()}">

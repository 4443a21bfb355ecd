@param String time
<time datetime="${time}">${time.substring(0, 16).replace('T', ' ')} UTC</time>
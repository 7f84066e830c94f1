@param String reason
@param String author
@param java.time.Instant time
<p class="${reason == null ? "soft" : null}"><bdi>${reason == null ? "No reason given" : PageFormat.escapeInvisible(reason)}</bdi></p>
<small><bdi>${PageFormat.escapeInvisible(author)}</bdi>, <time datetime="${time.toString()}">${PageFormat.time(time)}</time></small>

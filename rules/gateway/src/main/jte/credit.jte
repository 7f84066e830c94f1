@param String reason
@param String author
@param java.time.Instant time
<p class="${reason == null ? "soft" : null}"><bdi>${reason == null ? "No reason given" : Words.visible(reason)}</bdi></p>
<small><bdi>${Words.visible(author)}</bdi>, <time datetime="${time.toString()}">${Words.time(time)}</time></small>

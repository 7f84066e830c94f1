@param java.time.Instant until
@param String otherwise = "unblocked"
Until @if(until == null)${otherwise}@else<time>${PageFormat.time(until)}</time>@endif

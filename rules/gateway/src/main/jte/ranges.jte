@param java.util.List<String> ranges
@param String current
@param String link
<%-- The link ends in ? or &. --%>
<nav class="choices" aria-label="Time range">
  @for(String range : ranges)
    <a href="${link}range=${range}" aria-current="${range.equals(current) ? "true" : null}">${range}</a>
  @endfor
</nav>

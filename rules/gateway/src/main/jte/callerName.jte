@param CallerLink caller
@param String id = null
@param String range = null
<%-- An id keeps the keyboard focus on a caller when a refresh moves its row. --%>
@if(caller.isWhole())<a id="${id}" href="${caller.path() + (range == null ? "" : "&range=" + range)}"><code><bdi>${caller.name()}</bdi></code></a>@else<code><bdi>${caller.name()}</bdi></code>@endif

@param java.util.List<TopCallersPage.Row> rows
@param String column
@param String range
<table class="folds inline">
  <thead><tr><th>${column}</th><th class="number">Requests</th><th class="number">Share</th><th class="number">Denied</th><th><span class="unseen">Actions</span></th></tr></thead>
  <tbody>
    @for(var row : rows)
      !{CallerLink caller = row.caller();}
      <tr>
        <th scope="row">
          @template.callerName(caller = caller, id = "open-" + caller.query(), range = range)
          @if(caller.noun().equals("user"))<span class="tag">user</span>@endif
        </th>
        <td class="number" data-unit="${row.requests() == 1 ? "request" : "requests"}">${PageFormat.number(row.requests())}</td>
        <td class="number" data-unit="of all">${row.share()}</td>
        <td class="number" data-unit="denied">${PageFormat.number(row.denied())}</td>
        <td class="actions">
          @if(row.blocked())
            <span class="tag bad">blocked</span>
          @elseif(caller.isWhole())
            <a id="block-${caller.query()}" class="button small" href="/caller/block?${caller.query()}&amp;for=1h" aria-label="Block ${caller.name()}">Block</a>
          @endif
        </td>
      </tr>
    @endfor
  </tbody>
</table>

@param java.util.List<dev.ratectl.rules.blocklist.BlockList> lists
<section class="card">
  <header><h2>Block lists</h2></header>
  @if(lists.isEmpty())
    <p class="empty">No list is in effect. <code>ratectl caller block --file FILE</code> applies one.</p>
  @else
    <table class="folds">
      <thead><tr><th>List</th><th>Duration</th><th>Reason</th><th><span class="unseen">Actions</span></th></tr></thead>
      <tbody>
        @for(var list : lists)
          !{String name = PageFormat.escapeInvisible(list.name());}
          !{String query = "name=" + PageFormat.urlEncode(list.name());}
          <tr>
            <th scope="row"><bdi>${name}</bdi> <span class="tag">${PageFormat.count(list.entries(), "entry", "entries")}</span></th>
            <td>@template.until(until = list.until(), otherwise = "lifted")</td>
            <td>@template.reasonAndAuthor(reason = list.reason(), author = list.author(), time = list.time())</td>
            <td class="actions"><a id="lift-${query}" class="button small" href="/blocks/list/lift?${query}" aria-label="Lift ${name}">Lift…</a></td>
          </tr>
        @endfor
      </tbody>
    </table>
  @endif
</section>

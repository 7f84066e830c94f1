@import dev.ratectl.rules.counter.ScriptErrors
@param java.util.List<ScriptErrors.Count> counts
@if(!counts.isEmpty())
  <section class="card">
    <header>
      <h2>Errors from Redis</h2>
      <small>Decisions that fell to on_failure in this gateway since it started. For the errors of other gateways, run <code>ratectl doctor</code>.</small>
    </header>
    <table class="folds">
      <thead><tr><th>Kind</th><th>Latest error</th><th class="number">Decisions</th><th class="number">Last seen</th></tr></thead>
      <tbody>
        @for(var count : counts)
          <tr>
            <th scope="row"><span class="tag warn">${count.last().kind().toString()}</span></th>
            <td>
              <code><bdi>${PageFormat.escapeInvisible(count.last().reply())}</bdi></code>
              <small>${count.last().kind().advice()}</small>
            </td>
            <td class="number" data-unit="decisions">${PageFormat.number(count.decisions())}</td>
            <td class="number soft">${PageFormat.time(count.lastSeen())}</td>
          </tr>
        @endfor
      </tbody>
    </table>
  </section>
@endif

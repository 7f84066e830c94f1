@param DashboardRequest request
@param OverviewPage.View page
!{TrafficChart chart = page.chart();}
@template.layout(request = request, section = "Overview", title = "Overview", live = true, content = @`
  <div class="row heading">
    <h1>Overview</h1>
    @template.ranges(ranges = OverviewPage.RANGES, current = page.range(), link = "/?")
  </div>
  <div id="live">
    @template.scriptErrors(request.statusPoller().scriptErrors())
    <section class="card padded" aria-label="Traffic">
      <dl class="figures">
        <div><dt class="key allowed">Allowed</dt><dd>${PageFormat.number(chart.allowed())}</dd></div>
        <div><dt class="key denied">Denied</dt><dd>${PageFormat.number(chart.denied())}</dd></div>
        <div><dt>Share denied</dt><dd>${PageFormat.percent(chart.denied(), chart.allowed() + chart.denied())}</dd></div>
        <div><dt>Active rules</dt><dd>${PageFormat.number(page.activeRules())}</dd></div>
      </dl>
      @template.chart(chart)
      <small>Requests per ${chart.step().toMinutes() == 1 ? "minute" : "hour"}, across all gateways and applications. Times are UTC.</small>
    </section>
    @template.chain(request)
    <div class="pair">
      @template.offenders(request = request, title = "Top offenders by address", column = "Address", range = page.range(), offenders = page.addresses())
      @template.offenders(request = request, title = "Top offenders by user", column = "User", range = page.range(), offenders = page.users())
    </div>
    @if(!page.headers().rows().isEmpty() || !page.claims().rows().isEmpty())
      <div class="pair">
        @template.offenders(request = request, title = "Top offenders by header", column = "Header", range = page.range(), offenders = page.headers())
        @template.offenders(request = request, title = "Top offenders by claim", column = "Claim", range = page.range(), offenders = page.claims())
      </div>
    @endif
    <section class="card">
      <header><h2>Rules that denied the most</h2></header>
      @if(page.rules().isEmpty())
        <p class="empty">There were no requests in this period.</p>
      @else
        <table>
          <thead><tr><th>Rule</th><th class="number">Allowed</th><th class="number">Denied</th><th class="number">Share</th></tr></thead>
          <tbody>
            @for(var row : page.rules())
              <tr>
                <th scope="row"><bdi>${row.rule()}</bdi></th>
                <td class="number">${PageFormat.number(row.allowed())}</td>
                <td class="number">${PageFormat.number(row.denied())}</td>
                <td class="number soft">${PageFormat.percent(row.denied(), row.allowed() + row.denied())}</td>
              </tr>
            @endfor
          </tbody>
        </table>
      @endif
    </section>
  </div>
`)

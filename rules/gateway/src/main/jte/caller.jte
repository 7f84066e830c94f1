@param DashboardRequest request
@param CallerPage.View page
!{CallerLink caller = page.caller();}
!{var activity = page.activity();}
@template.layout(request = request, section = "Callers", title = caller.name(), live = true, content = @`
  <div class="row heading">
    <h1><span class="soft">${dev.ratectl.gateway.admin.AdminError.capitalise(caller.noun())}</span> <bdi>${caller.name()}</bdi></h1>
    @if(activity == null || activity.traffic() != null)
      @template.ranges(ranges = CallerRankings.RANGES, current = page.range(), link = caller.path() + "&")
    @endif
  </div>
  <div id="live">
    @if(caller.kind() != dev.ratectl.rules.model.Target.CLAIM)
      @template.callerStanding(request = request, page = page)
    @endif
    @if(activity == null)
      <p class="banner warn"><strong>The traffic and the counters could not be read.</strong> ${page.failure()}</p>
    @elseif(activity.traffic() == null)
      @template.counters(request = request, caller = caller, counters = activity.counters())
      <small>Traffic is recorded by address and by user. <a href="/">The overview</a> lists the headers and the claims that were denied most often.</small>
    @else
      !{var traffic = activity.traffic();}
      <section class="card padded">
        <h2>Traffic</h2>
        <dl class="figures">
          <div><dt>Requests</dt><dd>${PageFormat.number(traffic.requests())}</dd></div>
          <div><dt>Share of all</dt><dd>${traffic.share()}</dd></div>
          <div><dt class="key allowed">Allowed</dt><dd>${PageFormat.number(traffic.requests() - traffic.denied())}</dd></div>
          <div><dt class="key denied">Denied</dt><dd>${PageFormat.number(traffic.denied())}</dd></div>
        </dl>
        <small>
          From <time>${PageFormat.time(traffic.ranking().from())}</time> to <time>${PageFormat.time(traffic.ranking().to())}</time>.
          @if(page.countedAs() != null && !page.countedAs().equals(caller))The traffic and the counters are those of all of @template.callerName(page.countedAs()), which counts as one caller.@endif
          ${String.join(" ", traffic.notes())}
        </small>
      </section>
      @if(page.countedAs() == null)
        <section class="card">
          <header><h2>Busiest callers in this network</h2><small>A network has no counters of its own. Each caller's page shows its counters.</small></header>
          @if(activity.busiest().isEmpty())
            <p class="empty">No caller was counted in this period.</p>
          @else
            @template.trafficRows(rows = activity.busiest(), column = "Caller", range = page.range())
          @endif
        </section>
      @else
        @template.counters(request = request, caller = caller, counters = activity.counters())
      @endif
    @endif
  </div>
`)

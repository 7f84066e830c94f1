@param DashboardRequest request
@param AuditPage.View page
@template.layout(request = request, section = "Audit", title = "Audit", live = true, content = @`
  <div class="row heading">
    <h1>Audit</h1>
    @template.ranges(ranges = AuditPage.RANGES, current = page.range(), link = "/audit?")
  </div>
  <div id="live">
    @if(!page.gaps().isEmpty())
      <section id="gaps" class="banner warn">
        <h2>Gaps in this timeline</h2>
        <ul>@for(String gap : page.gaps())<li>${PageFormat.escapeInvisible(gap)}</li>@endfor</ul>
      </section>
    @endif
    <section class="card">
      <header>
        <h2>Changes, newest first</h2>
        <small>
          Web2 was read at <time>${PageFormat.time(page.web2ReadAt())}</time>.
          @if(page.chainReadAt() != null)
            The chain was read at <time>${PageFormat.time(page.chainReadAt())}</time>. Reload the page to read it again.
          @elseif(request.chain() == null)
            This gateway was started without a chain, so no change on chain is listed.
          @endif
        </small>
      </header>
      @if(page.rows().isEmpty())
        <p class="empty">No change was found in this period.</p>
      @else
        <table class="folds events">
          <thead><tr><th>Time</th><th>Change</th><th>Reason and author</th></tr></thead>
          <tbody>
            @for(var row : page.rows())
              !{var event = row.events().get(0);}
              <tr>
                <th scope="row"><time datetime="${event.time().toString()}">${PageFormat.time(event.time())}</time> <span class="tag">${event.plane()}</span></th>
                <td>
                  <p>
                    <span class="tag ${AuditPage.toneOf(event)}">${event.action()}</span>
                    @for(var named : row.named())
                      !{CallerLink caller = AuditPage.callerOf(named);}
                      <span class="item">@if(caller == null)<bdi>${PageFormat.escapeInvisible(named.describeSubject())}</bdi>@else${caller.noun()} @template.callerName(caller)@endif</span>
                    @endfor
                    @if(row.unnamed() > 0)<strong>and ${PageFormat.number(row.unnamed())} more</strong>@endif
                  </p>
                  @if(event.detail() != null)<small><bdi>${PageFormat.escapeInvisible(event.detail())}</bdi></small>@endif
                </td>
                <td>
                  <p class="${event.reason() == null ? "soft" : null}"><bdi>${event.reason() == null ? "No reason given" : PageFormat.escapeInvisible(event.reason())}</bdi></p>
                  <small><bdi>${PageFormat.escapeInvisible(event.author())}</bdi></small>
                </td>
              </tr>
            @endfor
          </tbody>
        </table>
      @endif
    </section>
    <small>For the start of a post-mortem, run <code>ratectl audit --since ${page.range()} --report incident.md</code>.</small>
  </div>
`)

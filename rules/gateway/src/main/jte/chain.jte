@param DashboardRequest request
@if(request.chain() != null)
  !{var view = request.chain().state();}
  !{var sample = view.sample();}
  !{boolean current = view.doubt() == null;}
  <section id="chain" class="card padded">
    <div class="row">
      <h2>Chain plane</h2>
      @if(!current)<span class="tag warn">state unknown</span>
      @elseif(sample.value().paused())<span class="tag bad">paused</span>
      @else<span class="tag good">running</span>@endif
      @if(current)<small class="end">Read ${PageFormat.seconds(sample.age())} ago, at <time>${PageFormat.time(sample.time())}</time></small>@endif
    </div>
    @if(!current)<p>${PageFormat.escapeInvisible(view.doubt())}</p>@endif
    @if(sample != null)
      !{var state = sample.value();}
      @if(!current)
        <p class="soft">What follows may be out of date. It was read ${PageFormat.seconds(sample.age())} ago, at <time>${PageFormat.time(sample.time())}</time>, and showed the chain ${state.paused() ? "paused" : "running"}.</p>
      @endif
      <div class="pair ${current ? "" : "soft"}">
        <dl class="facts even">
          <dt>Limit</dt><dd>${state.limits()}</dd>
          <dt>Cluster</dt><dd><bdi>${state.cluster()}</bdi></dd>
          <dt>Program</dt><dd><code>${state.program()}</code></dd>
        </dl>
        <dl class="facts even">
          <dt>Admin</dt><dd><code>${state.admin()}</code></dd>
          <dt>Guardian</dt><dd>@if(state.guardian() == null)None @else<code>${state.guardian()}</code>@endif</dd>
          <dt>Proposed admin</dt><dd>@if(state.proposedAdmin() == null)None @else<code>${state.proposedAdmin()}</code> <span class="tag warn">not yet accepted</span>@endif</dd>
        </dl>
      </div>
      @if(current)
        !{String verb = state.paused() ? "resume" : "pause";}
        <small>The dashboard cannot change the chain. To ${verb} it, run <code>ratectl ${verb} --plane chain</code>.</small>
      @endif
    @endif
  </section>
@endif

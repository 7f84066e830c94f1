@param DashboardRequest request
@param PausePage.View page
!{String verb = page.pausing() ? "pause" : "resume";}
!{String title = page.pausing() ? "Pause the Web2 plane" : "Resume the Web2 plane";}
!{var pause = page.pause();}
@template.layout(request = request, section = "", title = title, content = @`
  @if(page.failure() != null)
    @template.banner(banner = page.failure(), role = "alert")
  @endif
  <form class="card padded narrow" method="post" action="/${verb}">
    @template.csrf(request)
    <h1>${title}?</h1>
    @if(page.pausing())
      <p>Every gateway and application in the namespace <strong>${request.statusPoller().namespace()}</strong> will refuse every request, until someone resumes.</p>
    @else
      <p>Every gateway and application in the namespace <strong>${request.statusPoller().namespace()}</strong> will decide by the rules again. Blocks stay in effect.
        The <a href="/callers">top callers</a> are counted during a pause, so check there whether the attack is over.</p>
    @endif
    @if(pause != null)
      <input type="hidden" name="pause" value="${pause.sequence()}">
      <dl class="facts">
        <dt>${page.pausing() ? "Already paused" : "Current pause"}</dt>
        <dd>@template.reasonAndAuthor(reason = pause.reason(), author = pause.author(), time = pause.time())</dd>
      </dl>
    @elseif(!page.pausing())
      <p>This gateway knows of no pause.</p>
    @endif
    <p>This does not touch the chain. To ${verb} both planes, run <code>ratectl ${verb} --plane all</code>.</p>
    @if(request.statusPoller().isMongoUnreachable())
      <p>You can ${verb} without MongoDB. It takes effect at once, although the next page may take some seconds.</p>
    @endif
    @template.reason(page.form())
    <div class="row">
      <button id="${verb}" class="${page.pausing() ? "danger" : "primary"}">${title}</button>
      <a class="button" href="/">Cancel</a>
    </div>
  </form>
`)

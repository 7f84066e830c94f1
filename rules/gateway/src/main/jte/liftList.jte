@param DashboardRequest request
@param dev.ratectl.rules.blocklist.BlockList page
@template.layout(request = request, section = "Blocks", title = "Lift a block list", content = @`
  <form class="card padded narrow" method="post" action="/blocks/list/lift?name=${PageFormat.urlEncode(page.name())}">
    @template.csrf(request)
    <h1>Lift the list <bdi>${PageFormat.escapeInvisible(page.name())}</bdi>?</h1>
    <dl class="facts">
      <dt>Entries</dt><dd>${PageFormat.number(page.entries())}</dd>
      <dt>Applied</dt><dd>@template.reasonAndAuthor(reason = page.reason(), author = page.author(), time = page.time())</dd>
    </dl>
    <p>Its callers are let in again, unless something else blocks them. To put it back, you need its file and <code>ratectl caller block --file</code>.</p>
    @template.reason()
    <div class="row">
      <button id="lift" class="danger">Lift the list</button>
      <a class="button" href="/blocks">Cancel</a>
    </div>
  </form>
`)

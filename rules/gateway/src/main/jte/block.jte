@param DashboardRequest request
@param FormState page
@template.layout(request = request, section = "Blocks", title = "Block a caller", content = @`
  <form class="card padded narrow" method="post" action="/blocks/new">
    @template.csrf(request)
    <h1>Block a caller</h1>
    <p>Every request from this caller gets a 403. No sync or rollback removes a block.</p>
    <div class="fields">
      @template.field(form = page, name = "kind", label = "Kind", choices = java.util.List.of("ip=Address or CIDR block", "user=User"))
      @template.field(form = page, name = "id", label = "Caller", hint = "For example 203.0.113.0/24, or a user id.")
      @template.field(form = page, name = "for", label = "Duration", example = "until unblocked", hint = "For example 30m, 1h or 7d.")
      @template.reason(page)
    </div>
    <div class="row">
      <button id="block" class="danger">Block</button>
      <a class="button" href="/blocks">Cancel</a>
    </div>
  </form>
`)

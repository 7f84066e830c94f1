@param Visit visit
@param Form page
@template.layout(visit = visit, section = "Blocks", title = "Block a caller", content = @`
  <form class="card padded narrow" method="post" action="/blocks/new">
    @template.csrf(visit)
    <h1>Block a caller</h1>
    <p>Every request of this caller gets 403. No sync or rollback lifts a block.</p>
    <div class="fields">
      @template.field(form = page, name = "kind", label = "Kind", choices = java.util.List.of("ip=Address or CIDR block", "user=User"))
      @template.field(form = page, name = "id", label = "Caller", hint = "As in 203.0.113.0/24, or a user's id.")
      @template.field(form = page, name = "for", label = "For", example = "until it is lifted", hint = "As in 30m, 1h or 7d.")
      @template.reason(page)
    </div>
    <div class="row">
      <button id="block" class="danger">Block</button>
      <a class="button" href="/blocks">Cancel</a>
    </div>
  </form>
`)

@param Visit visit
@template.layout(visit = visit, section = "", title = "Status", content = @``)

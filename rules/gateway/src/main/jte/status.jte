@param DashboardRequest request
@template.layout(request = request, section = "", title = "Status", content = @``)

@param DashboardRequest request
<input type="hidden" name="csrf" value="${request.session().csrfToken()}">

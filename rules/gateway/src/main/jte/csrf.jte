@param Visit visit
<input type="hidden" name="csrf" value="${visit.session().csrfToken()}">

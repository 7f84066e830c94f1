@param FormState form = new FormState(java.util.Map.of())
@template.field(form = form, name = "reason", label = "Reason", hint = "Optional. It is recorded with the change.")

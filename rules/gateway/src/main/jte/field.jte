@param FormState form
@param String name
@param String label
@param String hint = ""
@param String example = null
@param String pattern = null
@param java.util.List<String> choices = null
@param java.util.List<String> suggestions = null
<%-- Each choice is "value" or "value=label". --%>
!{String error = form.error(name);}
<div class="field">
  <label for="${name}">${label}</label>
  @if(choices == null)
    <input id="${name}" name="${name}" value="${form.value(name)}" placeholder="${example}" autocomplete="off" list="${suggestions == null ? null : name + "-suggestions"}"
           pattern="${pattern}" autocapitalize="off" spellcheck="false" aria-describedby="${name}-note" aria-invalid="${error.isEmpty() ? null : "true"}">
    @if(suggestions != null)
      <datalist id="${name}-suggestions">@for(String suggestion : suggestions)<option value="${suggestion}"></option>@endfor</datalist>
    @endif
  @else
    <select id="${name}" name="${name}" aria-describedby="${name}-note" aria-invalid="${error.isEmpty() ? null : "true"}">
      @for(String choice : choices)
        !{String[] parts = choice.split("=");}
        <option value="${parts[0]}" selected="${parts[0].equals(form.value(name))}">${parts[parts.length - 1]}</option>
      @endfor
    </select>
  @endif
  <small id="${name}-note" class="${error.isEmpty() ? null : "error"}">${error.isEmpty() ? hint : error}</small>
</div>

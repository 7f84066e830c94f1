@param java.util.List<dev.ratectl.rules.diff.FieldChange> fields
<dl class="facts">
  @for(var field : fields.stream().limit(200).toList())
    <dt>${field.field()}</dt>
    <dd>@if(field.before() != null)<del>${field.before()}</del> ${field.after() == null ? "" : "→ "}@endif@if(field.after() != null)<ins>${field.after()}</ins>@endif</dd>
  @endfor
  @if(fields.size() > 200)<dt>And</dt><dd>${PageFormat.number(fields.size() - 200)} more</dd>@endif
</dl>

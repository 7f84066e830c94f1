@param java.util.List<?> parts
<%-- Text parts are joined without line ends, which would show as spaces. --%>
@for(Object part : parts)<%--
  --%>@if(part instanceof UntrustedText untrusted)<code>${untrusted.visible()}</code><%--
  --%>@elseif(part instanceof java.util.List<?> nested)@template.inline(nested)<%--
  --%>@elseif(part instanceof ReportTable.KeyFigure figure)
    <strong>${figure.value()}</strong>
    @if(figure.basis() != null)
      <span class="basis" title="${figure.basis().meaning()}">${figure.basis().toString()}</span>
    @endif
    <small>${figure.meaning()}</small>
  @else${part.toString()}@endif<%--
--%>@endfor<%--
--%>
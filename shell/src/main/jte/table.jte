@import java.util.List
@import java.util.Locale
@param ReportTable table
<table class="${table.layout().name().toLowerCase(Locale.ROOT)}">
  <thead><tr>@for(String title : table.titles())<th scope="col">${title}</th>@endfor</tr></thead>
  <tbody>
    @for(var row : table.rows())
      <tr>
        <th scope="row">@template.inline(List.of(row.get(0)))</th>
        @for(int column = 1; column < row.size(); column++)
          <td data-title="${table.titles().get(column)}">@template.inline(List.of(row.get(column)))</td>
        @endfor
      </tr>
    @endfor
  </tbody>
</table>

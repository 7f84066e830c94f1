@param Chart chart
<figure class="chart">
  <div class="up" aria-hidden="true">@for(String label : chart.countLabels())<span>${label}</span>@endfor</div>
  <svg viewBox="0 0 ${chart.width()} ${Chart.HEIGHT}" preserveAspectRatio="none" shape-rendering="crispEdges" role="img"
       aria-label="Requests over time: ${Words.number(chart.allowed())} allowed and ${Words.number(chart.denied())} denied">
    @for(int y = 0; y <= Chart.HEIGHT; y += Chart.HEIGHT / 2)
      <line x1="0" x2="${chart.width()}" y1="${y}" y2="${y}"></line>
    @endfor
    @for(int i = 0; i < chart.bars().size(); i++)
      !{Chart.Bar bar = chart.bars().get(i);}
      !{int allowed = chart.height(bar.allowed());}
      !{int denied = chart.height(bar.denied());}
      <g transform="translate(${i * Chart.SLOT})">
        <title>${Words.time(bar.start())}: ${Words.number(bar.allowed())} allowed, ${Words.number(bar.denied())} denied</title>
        <rect class="slot" width="${Chart.SLOT}" height="${Chart.HEIGHT}"></rect>
        <rect class="allowed" x="1" width="${Chart.SLOT - 2}" y="${Chart.HEIGHT - allowed}" height="${allowed}"></rect>
        <rect class="denied" x="1" width="${Chart.SLOT - 2}" y="${Chart.HEIGHT - allowed - denied}" height="${denied}"></rect>
      </g>
    @endfor
  </svg>
  <div class="along" aria-hidden="true">@for(String label : chart.timeLabels())<span>${label}</span>@endfor</div>
</figure>

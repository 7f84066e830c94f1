<style>
:root {
  color-scheme: light dark;
  --paper: #fff;
  --ink: #1b1f24;
  --faint: #57606a;
  --rule: #d5dae0;
  --web2: #0b62b0;
  --solana: #7a3fc4;
  --denied: #c9372c;
  --allowed: #c3cad2;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --paper: #12151a;
    --ink: #e6eaef;
    --faint: #9ba5b1;
    --rule: #333b45;
    --web2: #6cb6ff;
    --solana: #c9a0ff;
    --denied: #ff7b72;
    --allowed: #454f5b;
  }
}

body {
  max-width: 58rem;
  margin: 0 auto;
  padding: 1.75rem 1.25rem 3rem;
  background: var(--paper);
  color: var(--ink);
  font: 1rem/1.45 system-ui, sans-serif;
}
h1 { margin: 0; font-size: 1.75rem; line-height: 1.2; }
h2 { margin: 3rem 0 1rem; font-size: 1.3rem; }
code { font-size: 0.875em; overflow-wrap: anywhere; }
.prose td:not(:last-child) code { white-space: nowrap; }
figure { margin: 1.25rem 0; }
figcaption, small, .subject { color: var(--faint); font-size: 0.875rem; }
.subject { margin: 0.4rem 0 0; }
.verdict { margin: 0.75rem 0 1.25rem; font-size: 1.2rem; }
.warning { padding-left: 0.75rem; border-left: 4px solid var(--denied); overflow-wrap: anywhere; }

table { width: 100%; margin: 1.25rem 0; border-collapse: collapse; font-size: 0.925rem; }
th, td { padding: 0.4rem 0.6rem; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: baseline; }
th:first-child { padding-left: 0; }
thead th { color: var(--faint); font-weight: 600; }
tbody th { font-weight: 400; }
.figures td, .figures thead th + th { text-align: right; font-variant-numeric: tabular-nums; }
.figures td { width: 18%; }

.choice { margin-bottom: 0.75rem; table-layout: fixed; font-size: 1rem; }
.choice th, .choice td { padding-block: 0.7rem; }
.choice td, .choice thead th + th { padding-inline: 1rem; }
.choice th:first-child { width: 9rem; color: var(--faint); }
.choice tr > :nth-child(2) { --plane: var(--web2); }
.choice tr > :nth-child(3) { --plane: var(--solana); }
.choice tr > :not(:first-child) { background: color-mix(in srgb, var(--plane) 7%, transparent); }
.choice thead th + th { border-top: 4px solid var(--plane); color: var(--plane); font-size: 1.05rem; }
.choice tbody tr:first-child td { font-weight: 600; }
.choice strong { color: var(--plane); font-size: 1.5rem; line-height: 1.2; }
.choice small { display: block; }
.basis { padding: 0 0.4em; border: 1px solid var(--rule); border-radius: 0.6em; color: var(--faint); font-size: 0.75rem; }

svg { display: block; overflow: visible; font-size: 0.875rem; }
svg text { fill: var(--ink); }
svg .figure { font-weight: 600; }
svg .tick { fill: var(--faint); font-size: 0.75rem; }
svg .rule { stroke: var(--rule); }
svg .limit { stroke: var(--ink); stroke-width: 2; stroke-dasharray: 3 2; }
svg .web2 { color: var(--web2); fill: currentColor; }
svg .solana { color: var(--solana); fill: currentColor; }
svg .tail { stroke: currentColor; stroke-width: 3; stroke-linecap: round; }
svg .pale { opacity: 0.35; }
svg .allowed { fill: var(--allowed); }
svg .denied { fill: var(--denied); }

@media screen and (max-width: 40rem) {
  body { padding: 0.9rem 0.9rem 2rem; font-size: 0.925rem; }
  h1 { font-size: 1.2rem; }
  .verdict { margin: 0.5rem 0; font-size: 0.95rem; }
  table { font-size: 0.8rem; }
  th, td { padding-inline: 0.25rem; }
  .figures td { width: auto; }

  .choice, .choice thead, .choice tbody { display: block; margin-top: 0; font-size: 0.85rem; line-height: 1.3; }
  .choice tr { display: grid; grid-template-columns: 1fr 1fr; }
  .choice thead th:first-child { display: none; }
  .choice thead th + th { font-size: 0.9rem; }
  .choice tbody th:first-child { grid-column: span 2; width: auto; padding: 0.3rem 0 0.1rem; border: 0; }
  .choice td, .choice thead th + th { padding: 0.35rem 0.5rem; border-bottom: 0; }
  .choice strong { font-size: 1.1rem; }
  .choice small { font-size: 0.75rem; }

  .prose thead { display: none; }
  .prose tr { display: block; padding: 0.5rem 0; border-bottom: 1px solid var(--rule); }
  .prose th, .prose td { display: block; padding: 0; border: 0; font-size: 0.875rem; }
  .prose tbody th { font-weight: 600; }
  .prose td[data-title]:not([data-title=""])::before { content: attr(data-title) ": "; color: var(--faint); }
}

@media print {
  html { font-size: 10pt; }
  body { max-width: none; padding: 0 0.5rem; }
  h2 { margin-top: 2rem; break-after: avoid; }
  figure, table { break-inside: avoid; }
}
</style>

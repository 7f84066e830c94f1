<svg viewBox="0 0 16 16" aria-hidden="true"><path d="M1 10h4v6H1zm5-3h4v9H6zm5-2h4v11h-4z"></path><path class="cap" d="M0 1h16v2H0z"></path></svg>ratectl

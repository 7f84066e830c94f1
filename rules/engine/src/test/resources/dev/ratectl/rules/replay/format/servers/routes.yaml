http:
  routers:
    shop: { rule: PathPrefix(`/`), service: noop@internal }

// Turns each select that names a search URL into a type-ahead.

for (const select of document.querySelectorAll("select[data-type-ahead]")) {
  // The label moves to the text box that takes the select's place.
  select.setAttribute("aria-hidden", "true");
  new TomSelect(select, {
    searchField: [],
    hideSelected: true,
    loadThrottle: 120,
    refreshThrottle: 0,
    preload: "focus",
    shouldLoad: () => true,
    // The server has matched, without regard to accents; its answer replaces the list.
    load(query, done) {
      fetch(`${select.dataset.typeAhead}?q=${encodeURIComponent(query)}`)
        .then((response) => response.json())
        .then(({ results }) => {
          if (query !== this.inputValue()) return done();
          this.clearOptions();
          this.loadedSearches = {};
          done(results);
        })
        .catch(() => done());
    },
    onType() {
      this.clearOptions();
      this.refreshOptions(false);
    },
    render: {
      no_results: ({ input }, escape) =>
        input ? `<div class="no-results">${escape(select.dataset.noResults)}</div>` : null,
    },
  });
}

// Searches, filters and turns pages without loading the page again. The links and the form work without it.
const directory = document.querySelector('#directory');
let pending = new AbortController();

function withParameter(address, name, value) {
  const url = new URL(address);
  url.searchParams.set(name, value);
  return url;
}

/** The links that choose a language or a theme lead back to the list that is shown. */
function updateLinks() {
  for (const link of document.querySelectorAll('[data-adds]')) {
    const name = link.dataset.adds;
    link.href = withParameter(location.href, name, new URL(link.href).searchParams.get(name));
  }
}

async function show(address) {
  pending.abort();
  pending = new AbortController();
  const { signal } = pending;
  try {
    const response = await fetch(withParameter(address, 'fragment', ''), { signal });
    if (!response.ok) throw new Error(`The list was refused with ${response.status}`);
    directory.innerHTML = await response.text();
  } catch {
    // The whole page will say what is wrong.
    if (!signal.aborted) location.assign(address);
    return;
  }
  if (address !== location.href) history.pushState(null, '', address);
  updateLinks();
  directory.focus({ preventScroll: true });
  scrollTo(0, 0);
}

directory.addEventListener('click', (event) => {
  const link = event.target.closest('.filters a, .pager a');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  show(link.href);
});

directory.addEventListener('submit', (event) => {
  event.preventDefault();
  show(`${event.target.action}?${new URLSearchParams(new FormData(event.target))}`);
});

// The link that skips to the content only adds a hash.
addEventListener('popstate', () => location.hash || show(location.href));

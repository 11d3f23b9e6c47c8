// Suggests people from the JSON API while someone types. The search form works without it.
const form = document.querySelector('.search');
const list = form.querySelector('.suggestions');
let pending = new AbortController();

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function suggestion({ id, name, title }) {
  const link = element('a', { href: form.dataset.profiles + id }, name, ' ', element('small', {}, title));
  return element('li', {}, link);
}

async function findPeople(signal) {
  const query = new URLSearchParams([...new FormData(form), ['size', '5']]);
  if (!query.get('q').trim()) return [];
  const response = await fetch(`${form.dataset.api}?${query}`, { signal });
  return response.ok ? (await response.json()).items : [];
}

form.addEventListener('input', async () => {
  pending.abort();
  pending = new AbortController();
  const { signal } = pending;
  const people = await findPeople(signal).catch(() => []);
  if (!signal.aborted) list.replaceChildren(...people.map(suggestion));
});

// Safari gives a clicked link no focus, so the list would close before the click arrived.
list.addEventListener('mousedown', (event) => event.preventDefault());

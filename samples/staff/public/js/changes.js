// Keeps the list up to date while other people edit. The page works without it.
const directory = document.querySelector('#directory');
const { default: employees } = await import(directory.dataset.remote);
const RETRY_DELAY = 5000;
let changes;

/** Replaces all but the toolbar, in which the visitor may be typing. */
async function refresh() {
  const address = location.href;
  const url = new URL(address);
  url.searchParams.set('fragment', '');
  const response = await fetch(url);
  const fresh = Object.assign(document.createElement('div'), { innerHTML: await response.text() });
  if (!response.ok || address !== location.href) return;
  const focused = document.activeElement;
  const toolbar = directory.querySelector('.toolbar');
  for (const part of [...directory.children]) if (part !== toolbar) part.remove();
  fresh.querySelector('.toolbar').remove();
  toolbar.before(fresh.querySelector('.heading'));
  toolbar.after(...fresh.children);
  if (!focused.isConnected) [...directory.querySelectorAll('a')].find(({ href }) => href === focused.href)?.focus();
}

/** A browser has six connections to a host, so only a tab that is in view keeps one. */
async function watch(hasMissedChanges) {
  changes?.return();
  if (document.hidden) return;
  const own = employees.watch();
  changes = own;
  const follow = async () => {
    for await (const _change of own) await refresh();
  };
  try {
    await Promise.all([follow(), hasMissedChanges && refresh()]);
  } catch {
    setTimeout(() => changes === own && watch(true), RETRY_DELAY);
  }
}

document.addEventListener('visibilitychange', () => watch(true));
watch(false);
